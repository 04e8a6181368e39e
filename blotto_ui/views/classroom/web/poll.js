// A lesson's question and its tally.

import { h, largest, percent, sum } from "./common.js";

const ITEM = /^\s*(?:[-*+]|(\d+)[.)])[ \t]+/;
const HEADING = /^\s*#+\s+/;
const SPANS = /(\\[^\w\s]|`[^`]+`|\$\$[^$]+\$\$|\$[^$\s](?:[^$\n]*[^$\s])?\$(?!\d)|\*\*.+?\*\*|\*[^*\s][^*]*\*|\b_[^_\s][^_]*_\b)/s;
const SCRIPTS = /([_^](?:\w|\{[^{}]*\}))/;

/** A lesson's Markdown. Links, tables and TeX's commands are shown as they are written. */
export const paragraphs = (markdown) =>
  markdown.replace(/^ *#+ .*/gm, "\n$&\n").split(/\n\s*\n/).filter((part) => part.trim()).map(block);

function block(markdown) {
  if (HEADING.test(markdown)) return h("p", h("b", inline(markdown.replace(HEADING, ""))));
  const parts = [];
  for (const line of markdown.split("\n")) parts.push(parts.length && !ITEM.test(line) ? `${parts.pop()}\n${line}` : line);
  const lead = !ITEM.test(parts[0]) && h("p", inline(parts.shift()));
  if (!parts.length) return lead;
  const start = parts[0].match(ITEM)[1];
  return [lead, h(start ? "ol.points" : "ul.points", { start }, parts.map((part) => h("li", inline(part.replace(ITEM, "")))))];
}

export const inline = (markdown) =>
  markdown.split(SPANS).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part[0] === "\\") return part[1];
    if (part[0] === "`") return h("code", part.slice(1, -1));
    if (part[0] === "$") return formula(part.replace(/\$/g, ""));
    return part.startsWith("**") ? h("b", inline(part.slice(2, -2))) : h("i", inline(part.slice(1, -1)));
  });

function formula(tex) {
  if (tex.includes("\\")) return h("code", tex);
  const script = (part) => h(part[0] === "_" ? "sub" : "sup", part.slice(1).replace(/[{}]/g, ""));
  return h("i", tex.split(SCRIPTS).map((part, index) => (index % 2 ? script(part) : part)));
}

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
