// A figure shrinks with the screen, and its labels don't. They slide inside it, and apart.

const SLIDING = ["names", "effects", "moves"]; // The `meta` of their traces.
const SLIDING_TITLES = ".g-ytitle text, .g-btitle text, .g-ctitle text";
const [LABEL_GAP, LINE_SLACK, SPACING_ROUNDS] = [6, 4, 20];

const within = (value, least, most) => Math.max(least, Math.min(value, most));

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
