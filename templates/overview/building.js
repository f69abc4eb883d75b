// The building at a glance, and the table of its columns.
const collator = new Intl.Collator(undefined, { numeric: true });
const HATCHES = { fail: "x", "not checked": "/" };
const STUB = -0.08; // a bar with no utilisation hangs below the axis, where it cannot be read as one
const FIGURE = "Its utilisation"; // that of the check beside it
const IN_BENDING = "In bending";
const FIELDS = {
  Column: (column) => column.name,
  Result: (column) => ratingOf(column).status,
  Check: (column) => (state.check === ALL ? column.check : state.check),
  [FIGURE]: (column) => ratingOf(column).text,
  "Its case": (column) => ratingOf(column).case ?? "",
  [IN_BENDING]: (column) => column.bending.text,
  Section: (column) => column.section ?? "",
  Bars: (column) => column.bars ?? "",
  Messages: (column) => [...column.reasons, ...column.warnings, ...column.conditions].join(" "),
};

function showTally() {
  const count = (status) => job.columns.filter((column) => column.status === status).length;
  const warned = job.columns.filter((column) => column.warnings.length).length;
  const chips = ["fail", "not checked", "pass"].map((s) => chip(count(s) ? s : "not asked", `${count(s)} ${s}`));
  const conditional = job.columns.filter((column) => column.conditions.length).length;
  const more = [warned && chip("warning", `${warned} with warnings`), conditional && chip("not asked", `${conditional} on conditions`)];
  $("tally").replaceChildren(...chips, ...more.filter(Boolean));
}

function showKey() {
  const bands = BANDS.map((top, n) => make("span", { class: `chip band-${n}` }, `≤ ${top}`));
  const statuses = ["fail", "not checked"].map((status) => chip(status, `${SIGNS[status]} ${status}`));
  $("key").replaceChildren(...bands, ...statuses, chip("warning", "! warning"));
}

function signOf(column) {
  const rating = ratingOf(column);
  if (urgency(column) === 2) return SIGNS.warning;
  return isCalm(rating) && rating.value !== null ? "" : SIGNS[rating.status];
}

function cellText(column) {
  const [rating, sign] = [figureOf(column), signOf(column)];
  if (rating.value === null) return sign;
  // Nothing above one may read as one.
  const value = rating.value >= 10 ? ">10" : Math.max(rating.value, Number(rating.text) > 1 ? 1.01 : 0).toFixed(2);
  return `${sign} ${value}`.trim();
}

function inBrief(column) {
  const rating = figureOf(column);
  const result = rating === ratingOf(column) ? rating.text : `by a rule of ${column.check.toLowerCase()}; ${rating.text} in bending`;
  return `${column.name}: ${rating.status}, ${result}`;
}

function mapCell(numbers, where) {
  if (!numbers.length) return make("td", {});
  const columns = numbers.map((n) => job.columns[n]).sort(mostSevere);
  const [worst] = columns;
  const title = [where, ...columns.map(inBrief)].join("\n");
  const button = { class: colourClass(ratingOf(worst)), title, tabindex: -1, "data-name": worst.name };
  return make("td", {}, make("button", { ...button, onclick: () => pick(worst) }, cellText(worst)));
}

function mapOf(lines) {
  const head = [make("th", {}), ...lines.map(([line]) => make("th", { scope: "col" }, line))];
  const rows = job.storeys.map((storey, n) => {
    const cells = lines.map(([line, storeys]) => mapCell(storeys[n], `${storey}, ${line}`));
    return make("tr", {}, make("th", { scope: "row" }, storey), ...cells);
  });
  return table(head, rows.reverse());
}

function colourOf(className) {
  const sample = document.body.appendChild(make("span", { class: className }));
  const colour = getComputedStyle(sample).backgroundColor;
  sample.remove();
  return className === "is-not-checked" ? "#d8cfae" : colour;
}

function showRanking(unsorted) {
  const columns = [...unsorted].sort(mostSevere);
  const ratings = columns.map(figureOf);
  const bottom = ratings.some((rating) => rating.value === null) ? 3 * STUB : 0;
  const top = Math.min(2, ratings.reduce((most, rating) => Math.max(most, rating.value ?? 0), 1)) * 1.1;
  const scale = { tickvals: top > 1.5 ? [0, 0.5, 1, 1.5, 2] : [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4], range: [bottom, top] };
  const colours = new Map([...new Set(ratings.map(colourClass))].map((name) => [name, colourOf(name)]));
  const fills = ratings.map((rating) => colours.get(colourClass(rating)));
  const places = columns.map((_, n) => n);
  const bars = {
    type: "bar",
    x: places,
    y: ratings.map((rating) => Math.min(rating.value ?? STUB, top)),
    text: columns.length > 60 ? [] : columns.map(signOf),
    textposition: "outside",
    cliponaxis: false,
    marker: {
      color: fills,
      line: { color: "#333", width: columns.length > 150 ? 0 : 0.5 },
      pattern: { shape: ratings.map((rating) => HATCHES[rating.status] ?? ""), fgcolor: "#111", bgcolor: fills },
    },
    hovertext: columns.map((column) => literal(inBrief(column))),
    hoverinfo: "text",
  };
  const names = columns.length > 60 ? [] : columns.map((column) => literal(column.name.slice(0, 24)));
  const layout = {
    font: PLOT_FONT,
    margin: { l: 42, r: 6, t: 16, b: 12 },
    hovermode: "x",
    bargap: columns.length > 150 ? 0 : 0.2,
    xaxis: { tickvals: places.slice(0, names.length), ticktext: names, automargin: true, ticklabeloverflow: "allow" },
    yaxis: { title: { text: state.check === ALL ? "Utilisation of the governing check" : "Utilisation of this check" }, ...scale, fixedrange: true },
    shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: 1, y1: 1, line: { width: 1, dash: "dash" } }],
  };
  Plotly.react("ranking", [bars], layout, PLOT_OPTIONS);
  $("ranking").removeAllListeners("plotly_click");
  $("ranking").on("plotly_click", (event) => pick(columns[event.points[0].pointNumber]));
}

function showBuilding() {
  const placed = new Set(job.lines.flatMap(([, storeys]) => storeys.flat()));
  const others = job.columns.filter((_, n) => !placed.has(n));
  $("map").hidden = !placed.size;
  $("ranking").hidden = !others.length;
  if (placed.size) $("map").replaceChildren(mapOf(job.lines));
  if (others.length) showRanking(others);
  $("map-note").textContent = [
    state.check === ALL ? "The utilisation of each column's governing check." : "",
    job.columns.some((column) => figureOf(column) !== ratingOf(column)) ? "A column that fails by a rule shows its utilisation in bending." : "",
    placed.size ? "A row of the workbook that stands in several places shows its worst in each." : "",
    others.length && placed.size ? "The chart has the columns whose storey or line is not known." : "",
    placed.size ? "" : "For a map, give each column a Storey and a Line.",
  ].join(" ");
}

function order() {
  if (!(state.sort in FIELDS)) return worstFirst;
  const own = {
    Result: worstFirst,
    [FIGURE]: (a, b) => byUtilisation(b, a),
    [IN_BENDING]: (a, b) => (a.bending.value ?? -1) - (b.bending.value ?? -1),
  }[state.sort];
  const rising = own ?? ((a, b) => collator.compare(FIELDS[state.sort](a), FIELDS[state.sort](b)));
  return state.descending ? (a, b) => rising(b, a) : rising;
}

function sortBy(field) {
  state.descending = state.sort === field ? !state.descending : [FIGURE, IN_BENDING].includes(field);
  state.sort = field;
  showList();
}

function hasStatus(column) {
  if (state.status === "attention") return urgency(column) < 3;
  return !state.status || ratingOf(column).status === state.status;
}

function listRow(column) {
  const cells = Object.entries(FIELDS).map(([name, field]) => {
    const text = field(column);
    if (name !== "Result") return make("td", { title: text.slice(0, 2000) }, text);
    return make("td", {}, chip(text), urgency(column) === 2 && text !== "warning" ? chip("warning", "!") : null);
  });
  return make("tr", { tabindex: -1, "data-name": column.name, onclick: () => pick(column) }, ...cells);
}

// The headings are made once, so that sorting leaves the focus on them.
function showHeadings() {
  const button = (field) => make("button", { tabindex: -1, onclick: () => sortBy(field) }, field);
  $("list").replaceChildren(table(Object.keys(FIELDS).map((field) => make("th", {}, button(field))), []));
}

function showList() {
  const direction = state.descending ? "descending" : "ascending";
  for (const heading of $("list").querySelectorAll("th")) {
    heading.setAttribute("aria-sort", heading.textContent === state.sort ? direction : "none");
  }
  const listed = matching(state.search).filter(hasStatus).sort(order());
  $("list").querySelector("tbody").replaceChildren(...listed.map(listRow));
  $("count").textContent = `${listed.length} of ${job.columns.length}`;
  markPicked();
}

function markPicked() {
  for (const each of document.querySelectorAll("[data-name]")) {
    each.classList.toggle("picked", each.dataset.name === state.column);
  }
  for (const id of TABLES) placeTabStop($(id));
}
