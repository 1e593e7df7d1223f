/** The stations as stacked bars against the takt line, and the tasks that have no station. */

import { byId, fill, icon, make, numeral, reconcile } from "./dom.js";
import { drawPiece, growth, roomIn, taskLooks, widthOf } from "./piece.js";
import { redraw, select } from "./selection.js";

/** @import { Look } from "./piece.js" */
/** @import { Bar, Board, Outcome, Piece, Station } from "./types.js" */

/** The top of the scale, over the highest load. It stays while it is in this range, so that bars do not jump. */
const [MIN_HEADROOM, HEADROOM, MAX_HEADROOM] = [1.02, 1.15, 1.8];
const MANY_BARS = 24;
/** In rem: the size of a task's text, and its padding with the edge of a pin. */
const [TASK_FONT, TASK_PADDING] = [0.85, 1];
const TICKS = 5;

/** `times` says which of a piece's are drawn: 0 is the mean, and the models follow. */
export const shown = { times: 0, classes: false };
let top = 1;
/** The takt and the highest load that were drawn last. */
let [scaledFor, latest] = [0, 1];
/** In rem. When it changes, the chart is drawn again with as much text as then fits. */
let scaleHeight = 30;
const ruler = new ResizeObserver(([{ contentRect }]) => {
  const height = Math.floor(
    contentRect.height / parseFloat(getComputedStyle(document.documentElement).fontSize),
  );
  if (!height || height === scaleHeight) return;
  scaleHeight = height;
  requestAnimationFrame(redraw);
});

/**
 * @param {Board} board
 * @param {Outcome | null} outcome A solver's plan is given a scale of its own.
 */
export function drawChart(board, outcome) {
  const conflict = outcome?.conflict ?? [];
  const bars = board.stations.flatMap((station) => station.bars);
  const peaks = bars.map((bar) => Math.max(...bar.loads, ...bar.peaks) / bar.copies);
  const highest = Math.max(board.takt, board.ceiling ?? 0, ...peaks) || 1;
  if (outcome || board.takt !== scaledFor || bars.length <= MANY_BARS) rescale(highest, !!outcome);
  else afterThisFrame(() => rescale(latest) && redraw());
  [scaledFor, latest] = [board.takt, highest];
  const looks = taskLooks(board, conflict);
  const plot = byId("plot");
  const classes = [
    hasLegs(board) && "is-u",
    shown.classes && Object.keys(board.classes).length && "by-class",
    ...conflict.map((each) => `clashes-${each.field}`),
  ];
  plot.className = ["plot", ...new Set(classes)].filter(Boolean).join(" ");
  for (const [name, value] of Object.entries(sizes(board, bars)))
    plot.style.setProperty(name, String(value));

  const scale = [
    top,
    board.takt,
    board.ceiling,
    board.unit,
    hasLegs(board),
    hasCrews(board),
  ].join();
  const end = board.stations.length;
  reconcile(plot, [
    { version: `axis ${scale}`, make: () => axis(board) },
    {
      version: `grid ${scale}`,
      make: () => make("div", { class: "scale grid" }, ...ticks(board, false)),
    },
    ...columns(board, looks),
    {
      version: `end ${end}`,
      make: () => make("div", { class: "gap last", "data-at": end }, "New station"),
    },
  ]);
  ruler.observe(plot.children[1]);

  const placed = new Set(bars.flatMap((bar) => bar.pieces.map((piece) => piece.id)));
  const waiting = board.tasks.filter((task) => !placed.has(task.id));
  const pieces = waiting.map((task) => drawPiece(looks(task.id)));
  fill(byId("tray"), pieces.length && make("strong", {}, "Without a station:"), ...pieces);
}

/**
 * @param {number} highest
 * @returns {boolean} Whether the scale has changed.
 */
function rescale(highest, always = false) {
  if (!always && top >= MIN_HEADROOM * highest && top <= MAX_HEADROOM * highest) return false;
  top = HEADROOM * highest;
  return true;
}

/**
 * A new scale draws every station again, so on a long line a move is shown before that.
 * @param {() => unknown} work
 */
function afterThisFrame(work) {
  requestAnimationFrame(() => requestAnimationFrame(work));
}

/**
 * A stack is wide enough for the longest id.
 * @param {Board} board
 * @param {Bar[]} bars
 */
function sizes(board, bars) {
  const isCrowded = bars.length > MANY_BARS || board.models.length > 1;
  const widest = Math.max(...board.tasks.map(({ id }) => widthOf(id)));
  const stack = Math.max(isCrowded ? 4.2 : 5.4, TASK_PADDING + TASK_FONT * widest);
  return {
    "--top": top,
    "--takt": board.takt,
    "--width": `${stack + widthOfModels(board.models.length)}rem`,
    "--lines": Math.max(0, ...board.stations.map((station) => station.captions.length)),
    "--lanes": hasLegs(board) ? 2 : 0,
    "--names": Number(hasCrews(board)),
    "--models": board.models.length || 1,
  };
}

/** @param {number} count The rem that their thin bars and the gaps take beside a stack. */
function widthOfModels(count) {
  return count > 1 ? Math.min(0.8 * count, 2.6) + 0.15 * count : 0;
}

/** @param {Board} board */
function hasCrews(board) {
  return board.stations.some((station) => station.bars[0].lane);
}

/** @param {Board} board */
function hasLegs(board) {
  return "return" in board.lane_names;
}

/** @param {Station} station A task that several operators share is there for each. */
export function piecesOf(station) {
  return station.bars.flatMap((bar) => bar.pieces);
}

/** @param {Piece} piece */
export function timeOf(piece) {
  return piece.times[shown.times];
}

/** @param {Bar} bar */
export function loadOf(bar) {
  return bar.loads[shown.times] / bar.copies;
}

/** @param {number} time */
export function heightOf(time) {
  return `calc(100% * ${time} / var(--top))`;
}

/**
 * @param {Board} board
 * @param {boolean} labelled
 */
function ticks({ takt, ceiling }, labelled) {
  const power = 10 ** Math.floor(Math.log10(top / TICKS));
  const step = power * ([1, 2, 5].find((factor) => power * factor * 1.5 >= top / TICKS) ?? 10);
  const times = Array.from({ length: Math.ceil(top / step) }, (_, at) => at * step);
  const limits = [takt, ceiling].flatMap((time) => (time ? [time] : []));
  /** @type {(time: number, name?: string) => HTMLElement} */
  const tick = (time, name) =>
    make(
      "div",
      { class: name, "--at": heightOf(time) },
      labelled && [name, numeral(time, 4)].filter(Boolean).join(" "),
    );
  return [
    ...times
      .filter((time) => limits.every((each) => Math.abs(time - each) > top / 25))
      .map((time) => tick(time)),
    ceiling && tick(ceiling, "limit"),
    takt && tick(takt, "takt"),
  ];
}

/**
 * @param {Piece} piece
 * @param {Bar} bar
 */
function roomOf(piece, bar) {
  return roomIn((scaleHeight * timeOf(piece)) / bar.copies / top);
}

/** @param {Board} board */
function axis(board) {
  return make(
    "div",
    { class: "axis" },
    make("div", { class: "unit" }, board.unit),
    make("div", { class: "scale" }, ...ticks(board, true)),
    make("div", { class: "caption" }, hasCrews(board) && make("div", {}, "Operator"), "Station"),
    hasLegs(board) &&
      make("div", { class: "lanes" }, make("div", {}, "out →"), make("div", {}, "← back")),
  );
}

/**
 * Each station, with the gap before it.
 * @param {Board} board
 * @param {(id: string) => Look} looks
 */
function columns(board, looks) {
  const broken = new Set(board.violations.map((each) => each.station));
  const common = [board.models, hasLegs(board), shown.times, board.takt];
  return board.stations.flatMap((station, at) => {
    const marks = {
      broken: broken.has(station.number),
      bottleneck: board.forecast?.bottleneck === station.number,
      crew: station.bars[0].lane !== null,
    };
    const own = station.bars.map((bar) => bar.pieces.map((e) => [looks(e.id), roomOf(e, bar)]));
    return [
      { version: `gap ${at}`, make: () => make("div", { class: "gap", "data-at": at }) },
      {
        version: JSON.stringify([at, station, marks, own, common]),
        make: () => column(board, station, at, marks, looks),
      },
    ];
  });
}

/**
 * @param {Board} board
 * @param {Station} station
 * @param {number} at
 * @param {Record<string, boolean>} marks
 * @param {(id: string) => Look} looks
 */
function column(board, station, at, marks, looks) {
  const full = station.bars.filter((bar) => bar.pieces.length);
  const longest = Math.max(...full.map(loadOf));
  const bars = station.bars.map((bar) =>
    drawBar(board, bar, marks.broken && loadOf(bar) === longest, looks),
  );
  const label = make(
    "button",
    {
      "data-key": `station ${station.number}`,
      "aria-label": `Station ${station.number}`,
      title: station.captions.join("\n"),
      click: () => select({ station: station.number }),
    },
    make("strong", {}, String(station.number), station.pinned && icon("pin")),
    ...station.captions.map((line) => make("bdi", {}, line)),
  );
  return make(
    "div",
    {
      class: ["station", ...Object.keys(marks).filter((name) => marks[name])].join(" "),
      "data-at": at,
      "--full": full.length,
      "--empty": bars.length - full.length,
    },
    marks.bottleneck && make("span", { class: "tag" }, "bottleneck"),
    make("div", { class: "area" }, ...bars),
    make("div", { class: "foot" }, label, ...(hasLegs(board) ? legs(station) : [])),
  );
}

/** @param {Station} station */
function legs(station) {
  return station.lanes.map((lane) => {
    const ids = piecesOf(station).flatMap((piece) => (piece.lane === lane ? [piece.id] : []));
    const text = lane === "out" ? ids.join(" → ") : ids.reverse().join(" ← ");
    return make("div", { class: "lane", "data-lane": lane, title: text }, make("span", {}, text));
  });
}

/**
 * @param {Board} board
 * @param {Bar} bar
 * @param {boolean} isFlagged
 * @param {(id: string) => Look} looks
 */
function drawBar(board, bar, isFlagged, looks) {
  const [load, peak] = [loadOf(bar), bar.peaks[shown.times] / bar.copies];
  const whole = load * bar.copies || 1;
  const timed = (/** @type {number} */ time) => `${numeral(time)} ${board.unit ?? ""}`.trim();
  /** @type {(kind: string, words: string, time: number) => HTMLElement | 0} */
  const filler = (kind, words, time) =>
    time
      ? make("div", {
          class: kind,
          "--time": growth(time, whole),
          title: `${words} ${timed(time)}`,
        })
      : 0;
  const stack = make(
    "div",
    { class: "stack", "--height": heightOf(load) },
    ...bar.pieces.flatMap((piece) => [
      filler("wait", `Task ${piece.id} waits`, piece.waits[shown.times]),
      drawPiece(looks(piece.id), piece.lane, timeOf(piece), whole, roomOf(piece, bar)),
    ]),
    filler("setup", "Setups take", bar.setup),
    peak > 1.001 * load &&
      make("div", {
        class: "peak",
        "--height": `${100 * (peak / load - 1)}%`,
        title: `A piece with all options takes ${timed(peak)}`,
      }),
    bar.pieces.length &&
      make(
        "span",
        { class: isFlagged ? "load flagged" : "load" },
        isFlagged && icon("alert"),
        numeral(load, 4),
      ),
  );
  const isMixed = board.models.length > 1 && bar.pieces.length;
  const models = (isMixed ? board.models : []).map((model, index) => {
    const own = bar.loads[index + 1] / bar.copies;
    const properties = {
      class: "model",
      "--height": heightOf(own),
      title: `${model}: ${timed(own)}`,
    };
    return make("div", properties, String(index + 1));
  });
  return make(
    "div",
    { class: bar.pieces.length ? "bar" : "bar empty", "data-lane": bar.lane },
    stack,
    ...models,
    bar.name && make("bdi", { class: "name", title: bar.name }, bar.name),
  );
}
