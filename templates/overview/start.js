// Sets the page up; and under --watch, loads each new edition. After any reload, it goes back to where the reader was.
const SCROLLERS = [document.scrollingElement, $("map"), $("list"), $("column"), $("etabs")].filter(Boolean);
const POLL = 500; // ms
const IDLE_POLL = 2000; // ms, while it waits for a new watch
const MISSES = 6; // in a row, after which the watch has ended
const SILENCE = 15; // seconds without a new status, after which it has been killed
const ENDED = "The watch has ended: this page no longer follows the workbook.";

function remember() {
  state.scrolls = SCROLLERS.map((each) => [each.scrollLeft, each.scrollTop]);
  state.open = Object.fromEntries([...document.querySelectorAll("details")].map((each) => [each.id, each.open]));
  state.focus = document.activeElement.closest("[id]")?.id;
  history.replaceState(state, "");
}

function goBack() {
  for (const [id, isOpen] of Object.entries(state.open ?? {})) if ($(id)) $(id).open = isOpen;
  const focused = $(state.focus);
  (focused?.querySelector(`${STOP}, a`) ?? focused)?.focus({ preventScroll: true });
  state.scrolls?.forEach((place, n) => SCROLLERS[n]?.scrollTo(...place));
}

function announce(message, isStale) {
  Object.assign($("live"), { hidden: false, className: isStale ? "stale" : "" });
  if ($("live").textContent !== message) $("live").textContent = message;
  document.documentElement.style.setProperty("--banner", `${$("live").offsetHeight}px`);
}

// The watch's status file calls this.
function hear(news) {
  Object.assign(state, { wasWatched: true, sheets: news.sheets });
  showSheetLink();
  if (Date.now() / 1000 - news.at > SILENCE) return announce(ENDED, true);
  const isOld = news.edition && news.edition !== document.body.dataset.edition;
  if (!isOld) {
    state.awaited = null;
    return announce(`Watching. ${news.message}`, news.isStale);
  }
  // Once for each edition: this may be a copy, which will never become the new one.
  if (state.awaited === news.edition) return announce("This page is out of date. Open overview.html again.", true);
  state.awaited = news.edition;
  remember();
  hear.isLeaving = true;
  location.reload();
}

function listen(misses) {
  const script = make("script", { src: `${job.liveStatus}?${Date.now()}` });
  const again = (count) => {
    script.remove();
    if (hear.isLeaving) return;
    if (count < MISSES) return setTimeout(listen, POLL, count);
    if (!state.wasWatched) return; // a copy that was sent to someone
    announce(ENDED, true);
    setTimeout(listen, IDLE_POLL, count);
  };
  Object.assign(script, { onload: () => again(0), onerror: () => again(misses + 1) });
  document.head.append(script);
}

function start() {
  const asked = job.columns.flatMap((column) => (column.cases ? Object.entries(column.checks) : []));
  const checks = [ALL, ...new Set(asked.filter(([, check]) => check.status !== "not asked").map(([title]) => title))];
  $("check").append(...checks.map((title) => new Option(title)));
  if (!checks.includes(state.check)) state.check = ALL;
  // What was heard of the sheets holds only if it was the watch that called for this load.
  if (!job.liveStatus || state.awaited !== document.body.dataset.edition) state.sheets = null;
  if (!picked()) state.column = [...job.columns].sort(worstFirst)[0].name;
  for (const id of ["check", "search", "status"]) {
    $(id).value = state[id];
    $(id).oninput = () => {
      state[id] = $(id).value;
      if (id === "check") showBuilding();
      showList();
    };
  }
  $("case").onchange = () => pickCase(picked().cases.labels[$("case").selectedIndex]);
  for (const button of document.querySelectorAll("#etabs button")) {
    button.onclick = () => pick(job.columns.find((column) => column.name === button.value));
  }
  history.scrollRestoration = "manual";
  addEventListener("beforeunload", remember);
  addEventListener("beforeprint", prepareToPrint);
  addEventListener("afterprint", afterPrinting);
  for (const id of TABLES) followKeys($(id));
  showTally();
  showKey();
  showBuilding();
  showHeadings();
  showList();
  showColumn();
  if (job.liveStatus && state.wasWatched) announce("…", false); // it takes its room before the scrolling
  goBack();
  if (job.liveStatus) listen(0);
}

start();
