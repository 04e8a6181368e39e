// One person's result: their rank, and any meeting node by node.

import { count, fill, h, hasWeights, nodeName, number, ordinal, signed, sum } from "./common.js";

const verdict = (gain) => (Math.abs(gain) < 1e-10 ? "tied" : gain > 0 ? "won" : "lost");

export function rankCard(result) {
  const { rank, entries, mean, wins, ties, losses } = result;
  return h(
    ".card.rank",
    h("p", h("b", ordinal(rank)), ` of ${entries.toLocaleString("en")}`),
    h("p", `Mean score ${signed(mean)} per meeting.`),
    h("p", `${count(wins, "meeting")} won, ${ties} tied, ${losses} lost: ${ordinal(result.rank_by_wins)} by wins.`),
  );
}

/** `opponents` are [id, name, rank, mean gain], and `sides` the first meeting. `fetchMeeting` takes an id. */
export function meetings(game, { opponents, sides }, fetchMeeting) {
  if (!opponents.length) return h("p", "Nobody else handed in a plan.");
  const draw = (played) => played.map((meeting, side) => table(game, meeting, side));
  const tables = h("", draw(sides));
  const show = async () => {
    const chosen = choice.value;
    const drawn = await fetchMeeting(Number(chosen)).then(
      (reply) => draw(reply.sides),
      (error) => h("p.problem", error.message),
    );
    if (choice.value === chosen) fill(tables, drawn);
  };
  const choice = h(
    "select",
    { onchange: show },
    opponents.map(([id, name, rank, gain]) =>
      h("option", { value: id }, `${ordinal(rank)}: ${name} (you ${verdict(gain)}, ${signed(gain)})`),
    ),
  );
  return h(".meetings", h("label", "Your meeting with", choice), tables);
}

function table(game, { own, other, gains }, side) {
  const robots = (allocation, node) =>
    game.types.length === 1
      ? number(allocation[0][node])
      : allocation.map((row, type) => h("", `${number(row[node], 3)} `, h("small", game.types[type])));
  const total = sum(gains);
  const role = game.forces.length > 1 ? `As Player ${side + 1}, you` : "You";
  return h(
    "table",
    h("caption", `${role} ${verdict(total)}: ${signed(total)}`),
    h("tr", ["Node", "You", "They", "Score"].map((heading) => h("th", heading))),
    gains.map((gain, node) =>
      h(
        `tr.${verdict(gain)}`,
        h("td", nodeName(game, node), hasWeights(game) && [" ", h("small", `worth ${number(game.weights[node])}`)]),
        h("td", robots(own, node)),
        h("td", robots(other, node)),
        h("td", signed(gain, 3)),
      ),
    ),
  );
}
