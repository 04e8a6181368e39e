// A lesson's question and its tally.

import { h, largest, percent, sum } from "./common.js";

/** A lesson's Markdown: paragraphs, bold and italics. Anything else is shown as it is written. */
export const paragraphs = (markdown) => markdown.split(/\n\s*\n/).map((part) => h("p", inline(part)));

export const inline = (markdown) =>
  markdown.split(/(\*\*[^*]+\*\*|\*[^*\s][^*]*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    return part.startsWith("**") ? h("b", part.slice(2, -2)) : h("i", part.slice(1, -1));
  });

/** The choices, with their votes once those are known, and the right one once that is. */
export function tally(poll, own = null) {
  const votes = poll.tally;
  return h(
    "ol.tally",
    poll.choices.map((choice, index) =>
      h(
        index === poll.right ? "li.right" : "li",
        { style: { "--share": percent(votes ? votes[index] / (largest(votes) || 1) : 0) } },
        h("span", inline(choice), index === own && h("small", " (your vote)"), index === poll.right && [" ", h("b.verdict", "✓ Right")]),
        votes && h("b.votes", `${votes[index]} · ${percent(votes[index] / (sum(votes) || 1))}`),
      ),
    ),
  );
}
