// A figure shrinks with the screen, and its labels don't. They slide inside it, and apart.

const SLIDING = ["names", "effects", "moves"]; // The `meta` of their traces.
const SLIDING_TITLES = ".g-ytitle text, .g-btitle text, .g-ctitle text";
const [LABEL_GAP, LINE_SLACK, SPACING_ROUNDS] = [6, 4, 20];
const [PLACES_ROUND_A_NODE, NAMING_ROUNDS, RIM_GAP, HARMLESS_DEPTH] = [16, 3, 2, 2];
const DOUBT_COST = 0.15; // Per pixel, against a pixel's depth in something else.

const within = (value, least, most) => Math.max(least, Math.min(value, most));
const between = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

// Each box has a `centre` and a `size`. Returns their shifts, which keep them by what they label.
function spaced(boxes, room) {
  const shifts = boxes.map(() => [0, 0]);
  const nudge = (i, axis, by) => {
    const { centre, size } = boxes[i];
    const reach = size[axis] / 2;
    const shift = within(shifts[i][axis] + by, -reach, reach);
    shifts[i][axis] = within(centre[axis] + shift, reach, room[axis] - reach) - centre[axis];
  };
  boxes.forEach((_, i) => [0, 1].forEach((axis) => nudge(i, axis, 0)));
  for (let round = 0; round < SPACING_ROUNDS; round++) {
    boxes.forEach((one, i) => boxes.slice(0, i).forEach((other, j) => {
      const apart = [0, 1].map((axis) => one.centre[axis] + shifts[i][axis] - other.centre[axis] - shifts[j][axis]);
      const lacking = [LABEL_GAP, -LINE_SLACK].map(
        (gap, axis) => (one.size[axis] + other.size[axis]) / 2 + gap - Math.abs(apart[axis]),
      );
      if (Math.min(...lacking) <= 0.1) return;
      // Those that have found no room side by side go above each other.
      const axis = Number(lacking[1] < lacking[0] || round >= SPACING_ROUNDS / 2);
      const by = ((Math.sign(apart[axis]) || (i % 2 ? 1 : -1)) * lacking[axis]) / 2;
      nudge(i, axis, by);
      nudge(j, axis, -by);
    }));
  }
  return shifts;
}

// How deep a box lies in a circle.
function depthIn(circle, { centre, size }) {
  const apart = [0, 1].map((axis) => Math.max(0, Math.abs(centre[axis] - circle.centre[axis]) - size[axis] / 2));
  return Math.max(0, circle.radius - Math.hypot(...apart));
}

// Places for a box that touch a circle from outside, all the way round.
function placesRound({ centre, radius }, size) {
  return Array.from({ length: PLACES_ROUND_A_NODE }, (_, step) => {
    const angle = (2 * Math.PI * step) / PLACES_ROUND_A_NODE;
    const way = [Math.cos(angle), Math.sin(angle)];
    const edge = way.map((part, axis) => (within(2 * part, -1, 1) * size[axis]) / 2);
    return way.map((part, axis) => centre[axis] + part * (radius + RIM_GAP) + edge[axis]);
  });
}

// Moves each name that covers a node or a label to where it covers the least, outward if it can.
// A name's box has its node's `circle`.
function moveNamesRoundNodes(boxes, room) {
  const names = boxes.filter((box) => box.circle);
  const middle = [0, 1].map((axis) => names.reduce((sum, { circle }) => sum + circle.centre[axis], 0) / names.length);
  const inside = (centre, size) => centre.map((at, axis) => within(at, size[axis] / 2, room[axis] - size[axis] / 2));
  const covered = (name, centre) => {
    const box = { centre, size: [name.size[0], name.size[1] - LINE_SLACK] };
    const depths = boxes.map((other) => {
      const shared = [0, 1].map((axis) => (box.size[axis] + other.size[axis]) / 2 - Math.abs(centre[axis] - other.centre[axis]));
      return (other === name ? 0 : Math.max(0, Math.min(...shared))) + (other.circle ? depthIn(other.circle, box) : 0);
    });
    return depths.reduce((sum, depth) => sum + depth, 0);
  };
  for (const name of Array(NAMING_ROUNDS).fill(names).flat()) {
    const { circle, size } = name;
    const present = inside(name.centre, size);
    if (covered(name, present) < HARMLESS_DEPTH) continue;
    const inwardness = (centre) => between(circle.centre, middle) - between(centre, middle);
    // A name that is nearer to another node would seem to be that one's.
    const doubt = (centre) => between(centre, circle.centre) - Math.min(...names.map((each) => between(centre, each.circle.centre)));
    const cost = (centre) => covered(name, centre) + DOUBT_COST * doubt(centre) + inwardness(centre) / size[0];
    const places = [present, ...placesRound(circle, size).map((centre) => inside(centre, size))];
    const costs = places.map(cost);
    name.centre = places[costs.indexOf(Math.min(...costs))];
  }
}

function circleOf(label, { xaxis, yaxis }) {
  if (label.closest(".trace")?.__data__[0].trace.meta !== "names") return null;
  const [x, y, radius] = label.parentNode.__data__.data;
  const centre = [xaxis._offset + xaxis.l2p(x), yaxis._offset + yaxis.l2p(y)];
  return { centre, radius: xaxis.l2p(x + radius) - xaxis.l2p(x) };
}

// Plotly's own transforms are never matrices.
function setShift(label, shift) {
  const own = (label.getAttribute("transform") ?? "").replace(/^matrix\(.*?\)/, "");
  label.setAttribute("transform", (shift ? `matrix(1,0,0,1,${shift})` : "") + own);
}

function spaceLabels(plot) {
  // Plotly hands a label's element on to whatever trace takes its place.
  for (const label of plot.querySelectorAll("text[transform^=matrix]")) setShift(label, null);
  const labels = [...plot.querySelectorAll(".scatterlayer .trace")]
    .filter((trace) => SLIDING.includes(trace.__data__[0].trace.meta))
    .flatMap((trace) => [...trace.querySelectorAll(".textpoint text")])
    .concat(...plot.querySelectorAll(SLIDING_TITLES))
    .filter((label) => label.textContent.trim());
  const frame = plot.querySelector(".main-svg").getBoundingClientRect();
  const { width, height } = plot._fullLayout;
  const zoom = frame.width / width || 1;
  const boxes = labels.map((label) => {
    const box = label.getBoundingClientRect();
    const centre = [box.x + box.width / 2 - frame.x, box.y + box.height / 2 - frame.y];
    const size = [box.width / zoom, box.height / zoom];
    return { centre: centre.map((each) => each / zoom), size, circle: circleOf(label, plot._fullLayout) };
  });
  const bar = plot.querySelector(".cbbg")?.getBoundingClientRect();
  const right = bar?.height > bar?.width ? (bar.x - frame.x) / zoom : width;
  const drawnAt = boxes.map(({ centre }) => centre);
  moveNamesRoundNodes(boxes, [right, height]);
  spaced(boxes, [right, height]).forEach((shift, i) =>
    setShift(labels[i], shift.map((by, axis) => by + boxes[i].centre[axis] - drawnAt[i][axis])));
}

function keepLabelsSpaced(plot) {
  plot.respace ??= () => spaceLabels(plot);
  plot.removeListener("plotly_relayout", plot.respace);
  plot.on("plotly_relayout", plot.respace);
  plot.respace();
}

// Plotly draws a download afresh, out of sight at the end of the page.
function downloadSpaced(figure, options) {
  const saved = Plotly.downloadImage(figure, { ...options, scale: 2 });
  if (!figure.layout.scene) keepLabelsSpaced(document.body.lastElementChild);
  return saved;
}
