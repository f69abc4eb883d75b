// The map and the list by keyboard. Each is one stop for Tab, and the arrows move within it.
const TABLES = ["map", "list"];
const STOP = '[tabindex="0"]';
const PAGE_ROWS = 10;

function setTabStop(box, item) {
  for (const each of box.querySelectorAll(STOP)) each.tabIndex = -1;
  if (item) item.tabIndex = 0;
}

// Tab leads to the picked column, unless the reader is in the table already.
function placeTabStop(box) {
  if (box.contains(document.activeElement)) return;
  setTabStop(box, box.querySelector(".picked") ?? box.querySelector("[data-name]") ?? box.querySelector("button"));
}

// What takes the focus in a row: the whole row, or a button in each cell. It is null where a cell has none.
const itemsOf = (row) => (row.dataset.name ? [row] : [...row.cells].map((cell) => cell.querySelector("button")));

function nearest(items, place) {
  const distance = (item) => Math.abs(items.indexOf(item) - place);
  return items.filter(Boolean).sort((a, b) => distance(a) - distance(b))[0];
}

// Where a key leads from an item; undefined if the key is not ours.
function destination(item, key) {
  const rows = [...item.closest("table").rows].map(itemsOf).filter((items) => items.some(Boolean));
  const row = rows.findIndex((items) => items.includes(item));
  const place = rows[row].indexOf(item);
  const inRow = (n) => nearest(rows[Math.min(Math.max(n, 0), rows.length - 1)], place);
  const isWholeRow = item.tagName === "TR";
  switch (key) {
    case "ArrowUp": return inRow(row - 1);
    case "ArrowDown": return inRow(row + 1);
    case "PageUp": return inRow(row - PAGE_ROWS);
    case "PageDown": return inRow(row + PAGE_ROWS);
    case "Home": return isWholeRow ? inRow(1) : nearest(rows[row], 0);
    case "End": return isWholeRow ? inRow(rows.length) : nearest(rows[row], rows[row].length);
    // On a whole row, left and right scroll the list.
    case "ArrowLeft": return isWholeRow ? undefined : (rows[row].slice(0, place).findLast(Boolean) ?? item);
    case "ArrowRight": return isWholeRow ? undefined : (rows[row].slice(place + 1).find(Boolean) ?? item);
  }
}

function followKeys(box) {
  box.addEventListener("focusin", (event) => event.target !== box && setTabStop(box, event.target));
  box.addEventListener("keydown", (event) => {
    const item = event.target;
    if (item === box || event.altKey || event.ctrlKey || event.metaKey) return;
    if (item.tagName === "TR" && ["Enter", " "].includes(event.key)) {
      event.preventDefault();
      return item.click();
    }
    const next = destination(item, event.key);
    if (!next) return;
    event.preventDefault();
    next.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}
