// The page on paper. A browser prints at once, so nothing here may wait for a plot to be drawn again.
const LINES_ACROSS = 20; // of the map, on a page
const opened = [];

function mark(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(text);
  return element;
}

// WebGL prints as a blank, so the surface is drawn again in plain lines, from where the reader has turned it.
function surfaceOnPaper({ surface, cases }, chosen) {
  const mesh = meshOf(surface);
  const loads = cases.P.map((P, n) => [cases.Mx[n], cases.My[n], P]);
  const drawn = [...loads.keys()].filter((n) => loads[n][0] !== null);
  const points = [...mesh.flat(), ...drawn.map((n) => loads[n])];
  const [lows, highs] = [Math.min, Math.max].map((extreme) => [0, 1, 2].map((k) => extreme(...coordinate(points, k))));

  const { eye } = state.camera ?? CAMERA;
  const [turn, tilt] = [Math.atan2(eye.y, eye.x), Math.atan2(eye.z, Math.hypot(eye.x, eye.y))];
  const onPaper = (point) => {
    const [x, y, z] = point.map((value, k) => (200 * (value - lows[k])) / (highs[k] - lows[k]) - 100);
    const towards = x * Math.cos(turn) + y * Math.sin(turn);
    return [y * Math.cos(turn) - x * Math.sin(turn), towards * Math.sin(tilt) - z * Math.cos(tilt)];
  };
  const line = (along, stroke, width) => mark("polyline", { points: along.map(onPaper).join(" "), fill: "none", stroke, "stroke-width": width });
  const label = ([x, y], text, fill = "#111") => mark("text", { x, y, fill, "text-anchor": "middle", "dominant-baseline": "central" }, text);

  // Each axis ends with a dot at the greatest value drawn, and names that value.
  const { force, moment } = job.units;
  const axes = [["Mx", moment], ["My", moment], ["P", force]].flatMap(([name, unit], k) => {
    const at = (share) => highs.map((high, each) => (each === k ? share * high : 0));
    const [x, y] = onPaper(at(k === 2 ? 1.2 : 1.7));
    const named = label([x, y + (k === 2 ? -8 : 8)], `${name} ${figure(highs[k])} ${unit}`);
    return [line([at(0), at(k === 2 ? 1.2 : 1.7)], "#555", 0.7), label(onPaper(at(1)), "•", "#555"), named];
  });
  const failing = new Set(cases.failing);
  const load = (n) => {
    if (n === chosen) return label(onPaper(loads[n]), "◆", failing.has(n) ? ALARM : "#111");
    return failing.has(n) ? label(onPaper(loads[n]), "×", ALARM) : label(onPaper(loads[n]), "•", "#2b74b3");
  };
  return [...wiresOf(mesh).map((wire) => line(wire, STRENGTH, 0.3)), ...axes, ...drawn.reverse().map(load)];
}

function prepareToPrint() {
  opened.push(...document.querySelectorAll("details:not([open])"));
  for (const each of opened) each.open = true;

  const maps = [];
  for (let n = 0; n < job.lines.length; n += LINES_ACROSS) maps.push(mapOf(job.lines.slice(n, n + LINES_ACROSS)));
  $("printed-map").replaceChildren(...maps);

  if (!$("strength").hidden) $("printed-surface").replaceChildren(...surfaceOnPaper(picked(), $("case").selectedIndex));

  // With a view box, a plot scales to the paper.
  for (const svg of document.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
}

function afterPrinting() {
  for (const each of opened.splice(0)) each.open = false;
  $("printed-map").replaceChildren();
  for (const svg of document.querySelectorAll(".main-svg")) svg.removeAttribute("viewBox");
}
