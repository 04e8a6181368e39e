// Finds room for a graph's names round their nodes. Only the browser knows how large both are.

const [PLACES_ROUND_A_NODE, NAMING_ROUNDS, RIM_GAP, HARMLESS_DEPTH] = [16, 3, 2, 2];
const DOUBT_COST = 0.15; // Per pixel, against a pixel's depth in something else.

const between = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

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
