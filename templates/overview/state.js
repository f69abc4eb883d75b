// The data, where the reader is in it, and how a result looks. Users' text enters the page only as text nodes.
const $ = (id) => document.getElementById(id);
const job = JSON.parse($("data").textContent);
const ALL = "All checks";
const BANDS = [0.5, 0.7, 0.85, 0.95, 1];
const SIGNS = { fail: "✕", "not checked": "?", warning: "!", pass: "✓", "not asked": "–", "checked elsewhere": "–" };
const PLOT_OPTIONS = { displayModeBar: false, responsive: true };
const PLOT_FONT = { family: "Arial, Liberation Sans, sans-serif", size: 11, color: "#111" };

// Columns and cases are held by name, since their order may differ in the next edition.
const state = { check: ALL, search: "", status: "", sort: null, descending: false, ...history.state };

function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child != null));
  return element;
}

function table(head, rows) {
  const body = make("tbody", {});
  for (const row of rows) body.append(row);
  return make("table", {}, make("thead", {}, make("tr", {}, ...head)), body);
}

// Plotly reads tags in its labels.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function ratingOf(column, check = state.check) {
  return check === ALL ? column : (column.checks[check] ?? { status: "not asked", value: null, text: "–" });
}

// What the map and the chart draw. A column that fails by a rule has no figure of its own, and shows that in bending.
function figureOf(column) {
  const rating = ratingOf(column);
  return state.check === ALL && rating.status === "fail" && rating.value === null ? column.bending : rating;
}

const statusClass = (status) => "is-" + status.replace(" ", "-");
const chip = (status, text = status) => make("span", { class: "chip " + statusClass(status) }, text);
const isCalm = (rating) => !["fail", "not checked", "warning"].includes(rating.status);

function colourClass(rating) {
  if (!isCalm(rating) || rating.value === null) return statusClass(rating.status);
  return "band-" + BANDS.slice(0, -1).filter((top) => rating.value > top).length;
}

// Lower is more urgent: failures, those not checked, those with warnings, and then the rest.
function urgency(column) {
  const rating = ratingOf(column);
  const isWarned = rating.status === "warning" || (state.check === ALL && column.warnings.length > 0);
  return { fail: 0, "not checked": 1 }[rating.status] ?? (isWarned ? 2 : 3);
}

// Whatever its figure, a fail is beyond any pass.
const isFailing = (column) => ratingOf(column).status === "fail";
const byUtilisation = (a, b) => isFailing(b) - isFailing(a) || (figureOf(b).value ?? -1) - (figureOf(a).value ?? -1);
const worstFirst = (a, b) => urgency(a) - urgency(b) || byUtilisation(a, b);
// On the map and the chart, a warning must not hide a higher utilisation.
const mostSevere = (a, b) => Math.min(urgency(a), 2) - Math.min(urgency(b), 2) || byUtilisation(a, b);
