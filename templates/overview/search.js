// The filter: which columns a typed text means.
const PLAIN_LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", "×": "x", "−": "-" };

// Text without case or accents, and with a size as one word: "Stütze 400 × 500" is "stutze 400x500".
function folded(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]/g, "");
  return bare
    .replace(/[ßæœøłđı×−]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/([aou])e+/g, "$1") // an umlaut may be typed as an e
    .replace(/(\d)\s*[x*]\s*(?=\d)/g, "$1x")
    .replace(/\s+/g, " ")
    .trim();
}

// For the name of each storey and each line, the columns there.
function columnsByPlace() {
  const places = new Map();
  const add = (name, numbers) => {
    if (!places.has(name)) places.set(name, new Set());
    for (const n of numbers) places.get(name).add(job.columns[n]);
  };
  const names = job.storeys.map(folded);
  for (const [line, storeys] of job.lines) {
    add(folded(line), storeys.flat());
    storeys.forEach((numbers, n) => add(names[n], numbers));
  }
  for (const [name, n] of job.unmapped) add(folded(name), [n]);
  return places;
}

// A pattern for the text with no letter or digit against it; or, if it may be part of a word, no digit against a digit.
function patternOf(text, isWord) {
  const before = isWord || /^\d/.test(text) ? `(?:^|[^\\d${isWord ? "\\p{L}" : ""}])` : "";
  const after = isWord || /\d$/.test(text) ? `(?![\\d${isWord ? "\\p{L}" : ""}])` : "";
  return new RegExp(before + text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&") + after, "u");
}

function matching(search) {
  const query = folded(search);
  if (!query) return job.columns;
  const texts = new Map(job.columns.map((column) => [column, folded(Object.values(FIELDS).map((field) => field(column)).join(" | "))]));
  const places = columnsByPlace();
  const placed = new Set([...places.values()].flatMap((columns) => [...columns]));
  const tests = [];

  // The longest name first, so that "Level 1 mezzanine" is not taken for "Level 1".
  let rest = ` ${query} `;
  for (const name of [...places.keys()].sort((a, b) => b.length - a.length)) {
    if (!rest.includes(` ${name} `)) continue;
    rest = rest.replace(` ${name} `, " ");
    const asWord = patternOf(name, true);
    const isNamed = (column) => (placed.has(column) ? folded(column.name) === name : asWord.test(folded(column.name)));
    tests.push((column) => places.get(name).has(column) || isNamed(column));
  }
  // C1 is not C10, unless there is no C1: then it is still being typed.
  for (const word of rest.split(" ").filter(Boolean)) {
    const whole = patternOf(word, false);
    const isWhole = [...texts.values()].some((text) => whole.test(text));
    tests.push((column) => (isWhole ? whole.test(texts.get(column)) : texts.get(column).includes(word)));
  }
  // Words from a message or a case may hold the name of a line, such as "a" or "L".
  const phrase = query.includes(" ") && !places.has(query) ? patternOf(query, true) : null;
  return job.columns.filter((column) => tests.every((test) => test(column)) || phrase?.test(texts.get(column)));
}
