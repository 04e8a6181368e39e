// A closed round, one step at a time.

import { heatmaps, planChart, progressChart, rankingChart } from "./charts.js";
import { button, count, fill, h, largest, number, ordinal, percent, signed } from "./common.js";

const MOST_LISTED = 200;
const ROUND_UP = 1.005; // So that a bound still holds at three digits.
const DOUBTS = {
  proved: "",
  estimated: " This equilibrium is an estimate from search, not proved.",
  stopped: " The solver ran out of time, so this mix is only near an equilibrium.",
};

export const STEPS = [
  ["Leaderboard", leaderboard],
  ["Champion", champion],
  ["Heatmaps", beside, "equilibrium"],
  ["Equilibrium", equilibrium, "equilibrium"],
  ["Best reply", reply, "reply"],
  ["Progress", progress, "reply"],
];

/** `step` counts from 1. `retry` is offered if the solver has failed. */
export function slide(game, report, step, retry) {
  const [name, draw, needs] = STEPS[step - 1];
  const part = report[needs] ?? {};
  if ("waiting" in part) return h(".slide", h("h2", name), h("p", part.waiting || "Solving…"));
  if ("failed" in part) {
    return h(".slide", h("h2", name), h("p.problem", part.failed), h(".row", button("Solve again", retry)));
  }
  return h(".slide", draw(game, report));
}

export function stepButtons(step, go, last = STEPS.length) {
  return [
    button("Back", () => go(-1), "", { disabled: step === 1, "data-name": "back" }),
    button(step < last ? `Next: ${STEPS[step][0]}` : "Next", () => go(1), ".primary", {
      disabled: step === last,
      "data-name": "next",
    }),
    h("small", `${step} of ${last}`),
  ];
}

/** The reveal of a table's tournament, on the Class page. A table has no earlier rounds. */
export function show(element, { game, report, digest }, retry) {
  const place = element.place?.digest === digest ? element.place : (element.place = { digest, step: 1 });
  const go = (change) => {
    place.step += change;
    show(element, { game, report, digest }, retry);
    element.querySelector(`[data-name=${change > 0 ? "next" : "back"}]`).focus({ preventScroll: true });
  };
  const buttons = h(".row", stepButtons(place.step, go, STEPS.length - 1));
  fill(element, h(".screen.embedded", buttons, slide(game, report, place.step, retry)));
}

function switcher(labels, draw) {
  const body = h(".chosen");
  const choose = (chosen) => {
    buttons.forEach((each, index) => each.setAttribute("aria-pressed", index === chosen));
    fill(body, draw(chosen));
  };
  const buttons = labels.map((label, index) => button(label, () => choose(index)));
  choose(0);
  return [body, labels.length > 1 && h(".row.switch", buttons)];
}

function leaderboard(game, { rows }) {
  const board = (title, rank, headings, cells) =>
    h(
      "section",
      { tabindex: 0, "aria-label": title },
      h(
        "table",
        h("tr", h("th", { colspan: 2 }, title), headings.map((heading) => h("th", heading))),
        [...rows]
          .sort((a, b) => a[rank] - b[rank])
          .slice(0, MOST_LISTED)
          .map((row) =>
            h(row[rank] === 1 ? "tr.first" : "tr", [row[rank], row.name, ...cells(row)].map((cell) => h("td", cell))),
          ),
      ),
    );
  const size = Math.floor(Math.log10(largest(rows.map((row) => Math.abs(row.mean))) || 1));
  const inColumn = (mean) => (mean > 0 ? "+" : "") + mean.toFixed(Math.min(10, Math.max(0, 3 - size))).replace("-", "−");
  const times = game.forces.length > 1 ? "twice, once from each side" : "once";
  return [
    h("h2", "Leaderboard"),
    h("p", `${count(rows.length, "plan")}. Each met every other ${times}.`),
    h(
      ".figures.boards",
      board("By mean score (utility)", "rank", ["Mean"], (row) => [inColumn(row.mean)]),
      board("By meetings won", "rank_by_wins", ["Won", "Tied", "Lost"], (row) => [row.wins, row.ties, row.losses]),
    ),
  ];
}

function champion(game, { champions, average, rows }) {
  const level = rows.filter((row) => row.rank === 1).length - 1;
  return switcher(["Best mean score", "Most meetings won"].slice(0, champions.length), (index) => {
    const { name, plan, mean, wins, ties, losses } = champions[index];
    const shared = !index && level > 0 ? ` First place is shared with ${count(level, "other")}.` : "";
    return [
      h("h2", index ? "Most meetings won: " : "The champion: ", h("bdi", name)),
      h("p", `Mean score ${signed(mean)}. Won ${wins}, tied ${ties}, lost ${losses}.${shared}`),
      planChart(game, plan, average),
    ];
  });
}

function beside(game, { equilibrium }) {
  const parts = equilibrium.heatmaps.flatMap((types, side) => types.map((maps, type) => ({ side, type, maps })));
  const label = ({ side, type }) =>
    [game.forces.length > 1 && `Player ${side + 1}`, game.types.length > 1 && game.types[type]].filter(Boolean).join(", ");
  return switcher(parts.map(label), (index) => [
    h("h2", "The class beside the equilibrium", parts.length > 1 && ` (${label(parts[index])})`),
    h(
      "p",
      equilibrium.plans[parts[index].side] > 1
        ? "The equilibrium draws its plan at random, so that it can't be outguessed."
        : "Here the equilibrium needs only one plan, which is safe even if it is known.",
      DOUBTS[equilibrium.status],
    ),
    heatmaps(game, parts[index].maps, ["The class", "The equilibrium"]),
  ]);
}

function equilibrium(game, { rows, equilibrium: placed }) {
  return [
    h("h2", `The equilibrium would have come ${ordinal(placed.rank)} of ${(rows.length + 1).toLocaleString("en")}`),
    h(
      "p",
      `On average it scores ${signed(placed.mean, 3)} and wins ${percent(placed.won)} of its meetings ` +
        `(${ordinal(placed.rank_by_wins)} by wins). It plays safe, and does not aim at this class's habits.`,
      DOUBTS[placed.status],
    ),
    rankingChart(rows.map((row) => row.mean), placed, "The equilibrium"),
    h(".legend", "A bar for each plan, best first."),
  ];
}

function reply(game, { reply: best, average, champions, equilibrium: placed }) {
  const safe = "mean" in placed ? `, and the equilibrium ${signed(placed.mean, 3)}` : "";
  const doubt = best.exact
    ? " No plan scores more."
    : ` Search found it; no plan can score more than ${number(best.proved * ROUND_UP, 3)}.`;
  return [
    h("h2", `The best reply ${best.exact ? "" : "found "}to the class would gain ${number(best.mean, 3)} a meeting`),
    h(
      "p",
      `It knows everyone's plans, and wins ${percent(best.won)} of its meetings.${doubt} The champion scored ` +
        `${signed(champions[0].mean, 3)}${safe}.`,
    ),
    planChart(game, best.plan, average),
  ];
}

function progress(game, report) {
  const rounds = report.progress.filter((round) => "mean" in round);
  const [before, last] = rounds.slice(-2);
  let finding = "Play another round to see.";
  if (last) {
    const [from, to] = [before, last].map((round) => number(round.mean, 3));
    const change = from === to ? `stayed at ${to}` : `${last.mean < before.mean ? "fell" : "rose"} from ${from} to ${to}`;
    finding = `In round ${last.number} it ${change}${before.C === last.C ? "" : ", but C changed too"}.`;
  }
  return [
    h("h2", "Is the class getting harder to exploit?"),
    h("p", `Each bar is what the best reply would gain. Against an equilibrium that is 0. ${finding}`),
    progressChart(rounds),
  ];
}
