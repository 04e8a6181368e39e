// How edges look: arrows, with their lengths and a cross where they are closed.

const MOST_EDGES_LABELLED = 80;

function arrowPaths({ x1, y1, x2, y2 }, head) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const size = Math.min(head, length);
  const [dx, dy] = [((x2 - x1) / length) * size, ((y2 - y1) / length) * size];
  const [bx, by] = [x2 - dx, y2 - dy];
  return {
    line: `M${x1} ${y1}L${bx} ${by}`,
    head: `M${x2} ${y2}L${bx - dy * 0.45} ${by + dx * 0.45}L${bx + dy * 0.45} ${by - dx * 0.45}Z`,
  };
}

// Any number of arrows as two paths, since thousands of elements would make dragging stutter.
function arrows(segments, width, attributes) {
  const paths = segments.map((segment) => {
    const { line, head } = arrowPaths(segment, 4 + width * 3.2 - Math.max(0, width - 4) * 1.6);
    const { x1, y1, x2, y2, loop } = segment;
    return { head, line: loop ? `M${x1} ${y1}A${loop} ${loop} 0 1 ${y2 > y1 ? 1 : 0} ${x2} ${y2}` : line };
  });
  return svg("g", attributes,
    svg("path", { class: "line", "stroke-width": width, d: paths.map((p) => p.line).join("") }),
    svg("path", { class: "head", d: paths.filter((_, i) => !segments[i].loop).map((p) => p.head).join("") }));
}

// A point a share of the way along a segment, and so far to its right.
function beside({ x1, y1, x2, y2 }, share, right) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  return { x: x1 + (x2 - x1) * share + ((y1 - y2) / length) * right, y: y1 + (y2 - y1) * share + ((x2 - x1) / length) * right };
}

function drawEdges(segments, width, { types, roads }, attributes) {
  const roadAlong = ({ tail, head }) => roadOf(tail, head.id);
  const shut = (segment) => roadAlong(segment).closed.length === 2 * types.length;
  const marks = [];
  const lines = [arrows(segments.filter((segment) => !shut(segment)), width, { class: "edges", ...attributes }),
    arrows(segments.filter(shut), width, { class: "shut" })];
  const measured = segments.length <= MOST_EDGES_LABELLED && roads.some((road) => road[2] !== 1);
  const drawn = new Set(measured ? segments.map(({ tail }) => tail) : []);
  for (const segment of segments) {
    const [{ tail, head, loop }, { length, closed }] = [segment, roadAlong(segment)];
    if (closed.length) {
      const players = new Set(closed.map(([player]) => player));
      const own = players.size === 1 ? `player${closed[0][0]}` : "";
      marks.push(svg("text", { class: `cross ${own}`, ...beside(segment, 0.22, 0) }, "✕"));
    }
    if (!measured || loop) continue;
    // Opposite edges of one length share a label, between them.
    const shared = drawn.has(head) && head.out.includes(tail.id) && roadOf(head, tail.id).length === length;
    if (shared && tail.id > head.id) continue;
    marks.push(svg("text", { class: "length", ...beside(segment, 0.5, shared ? -segment.side : 0) }, brief(length)));
  }
  return { lines, marks };
}
