// One plan against the real entries of the castles contest.

import { call, fill, h, kept } from "./common.js";
import { Editor } from "./editor.js";
import { meetings, rankCard } from "./result.js";

const ask = (body) => call("student/practice", "", body);

export async function show(element) {
  const { game, credit, entries } = await ask();
  game.nodes = game.nodes.map((node) => `Castle ${node}`);
  const draft = kept("practice");
  const outcome = h(
    ".stack",
    { "aria-live": "polite" },
    h(
      "p",
      `You have ${game.forces[0][0].total} robots for ${game.nodes.length} castles. Whoever sends more to a ` +
        `castle wins its worth. ${entries.toLocaleString("en")} people each handed in a plan. Can you beat them?`,
    ),
  );
  const submit = async (plan) => {
    try {
      const reply = await ask({ plan });
      fill(outcome, rankCard(reply.result), meetings(game, reply, (opponent) => ask({ plan, opponent })));
      editor.say("");
      outcome.firstChild.scrollIntoView({ block: "nearest", behavior: "smooth" });
    } catch (error) {
      editor.say(error.message, "problem");
    }
  };
  const changed = (plan) => {
    draft.set(plan);
    editor.say(outcome.querySelector(".rank") ? "Changed. The result is your last plan's." : "");
  };
  const editor = new Editor(game, draft.get(), { action: "Play them all", changed, submit });
  fill(element, h(".practice", outcome, editor.element), h("small", credit));
}
