// A 3D figure as a 2D one: its scene in parallel projection from `eye`, in pixels from the lower
// left of `room`. It knows what our scenes use: meshes of fans, lines, markers and text in a cube.

const LABEL_ROOM = [110, 64]; // Across and up, in pixels.
const SHIFT = [0, 20]; // No label is above the cube.
const NUMBER_SIZE = 12;
const SHORT_NUMBER = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
const AXES = [0, 1, 2];

const dot = (one, other) => one.reduce((sum, value, i) => sum + value * other[i], 0);
const moved = (point, way, distance) => point.map((at, i) => at + way[i] * distance);
const pointsOf = ({ x, y, z }) => x.map((_, index) => [x[index], y[index], z[index]]);

function anglesOf({ x, y, z }) {
  return [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
}

function eyeAt(turn, tilt, distance) {
  const level = distance * Math.cos(tilt);
  return { x: level * Math.cos(turn), y: level * Math.sin(turn), z: distance * Math.sin(tilt) };
}

class Projection {
  constructor(scene, eye, room) {
    this.axes = [scene.xaxis, scene.yaxis, scene.zaxis];
    this.ranges = this.axes.map(({ range }) => range);
    this.room = room;
    const [turn, tilt] = anglesOf(eye);
    this.right = Object.values(eyeAt(turn + Math.PI / 2, 0, 1));
    this.up = Object.values(eyeAt(turn, tilt + Math.PI / 2, 1));
    this.near = Object.values(eyeAt(turn, tilt, 1));
    // The most that the cube needs at this tilt, so that it keeps its size as it turns.
    const extents = [Math.SQRT2, Math.SQRT2 * Math.abs(Math.sin(tilt)) + Math.cos(tilt)];
    this.scale = Math.max(1, Math.min(...room.map((pixels, i) => (pixels - LABEL_ROOM[i]) / extents[i])));
  }

  inCube(point) {
    return this.ranges.map(([low, high], axis) => (point[axis] - low) / (high - low) - 0.5);
  }

  depth(point) {
    return dot(this.inCube(point), this.near);
  }

  place(point) {
    if (point.includes(null)) return [null, null];
    const inCube = this.inCube(point);
    return [this.right, this.up].map((way, i) => this.room[i] / 2 + SHIFT[i] + this.scale * dot(inCube, way));
  }

  trace(points, settings) {
    const places = points.map((point) => this.place(point));
    return { ...settings, type: "scatter", x: places.map(([x]) => x), y: places.map(([, y]) => y), z: undefined };
  }
}

function projected(figure, eye, room) {
  const { scene, ...layout } = figure.layout;
  const view = new Projection(scene, eye, room);
  // Faces change their order as they turn, so the legend goes by rank and not by position.
  const traces = figure.data.map((trace, index) => ({ legendgroup: `${index}`, ...trace, legendrank: index, uid: `t${index}` }));
  const faces = traces.filter(({ type }) => type === "mesh3d").flatMap((mesh) => facesOf(mesh, view));
  const { numbers, titles } = axisLabels(view);
  const flatAxis = (pixels) => ({ visible: false, range: [0, pixels] });
  return {
    data: [
      gridOf(view, layout.template.layout.scene.xaxis.gridcolor),
      ...faces.sort((one, other) => one.depth - other.depth).map(({ face }) => face),
      numbers,
      ...traces.filter(({ type }) => type !== "mesh3d").map((trace) => marksOf(trace, view)),
    ],
    layout: {
      ...layout,
      xaxis: flatAxis(room[0]),
      yaxis: flatAxis(room[1]),
      annotations: titles,
      legend: { ...layout.legend, traceorder: "normal" },
      hovermode: "closest",
      dragmode: scene.dragmode ?? false,
    },
  };
}

function facesOf(mesh, view) {
  const { color, opacity, name, legendgroup, legendrank, hovertemplate = "" } = mesh;
  const points = pointsOf(mesh);
  const fans = new Map();
  mesh.i.forEach((hub, index) => fans.set(hub, [...(fans.get(hub) ?? [hub, mesh.j[index]]), mesh.k[index]]));
  // A filled shape has one label for the whole of it, so the line with coordinates goes.
  const text = hovertemplate.split("<br>").filter((line) => !line.includes("%{")).join("<br>");
  const look = { mode: "none", fill: "toself", fillcolor: color, opacity, name, legendgroup, legendrank };
  const hover = { text, hoveron: "fills", hoverinfo: text ? "text" : "skip" };
  return [...fans.values()].map((fan, index) => {
    const corners = fan.map((corner) => points[corner]);
    const own = { uid: `${mesh.uid}f${index}`, showlegend: Boolean(mesh.showlegend) && !index };
    const depth = corners.reduce((sum, corner) => sum + view.depth(corner), 0) / corners.length;
    return { depth, face: view.trace(corners, { ...look, ...hover, ...own }) };
  });
}

function marksOf(trace, view) {
  const points = pointsOf(trace);
  const order = [...points.keys()];
  if (trace.mode === "markers") {
    const depths = points.map((point) => view.depth(point));
    order.sort((one, other) => depths[one] - depths[other]);
  }
  const inOrder = (values) => (Array.isArray(values) ? order.map((index) => values[index]) : values);
  const { line = { width: 0 }, marker = { size: 0 }, hovertemplate } = trace;
  // A scene draws lines thinner than it is told, and markers of one size larger.
  const size = Array.isArray(marker.size) ? inOrder(marker.size) : 2 * marker.size;
  return view.trace(inOrder(points), {
    textposition: "top center",
    ...trace,
    line: { ...line, width: line.width / 2 },
    marker: { ...marker, size, color: inOrder(marker.color) },
    hovertext: inOrder(trace.hovertext),
    customdata: inOrder(points),
    hovertemplate: hovertemplate?.replace(/%\{([xyz])\b/g, (_, axis) => `%{customdata[${"xyz".indexOf(axis)}]`),
  });
}

function ticksOf({ range: [low, high], nticks }) {
  const rough = (high - low) / nticks;
  const step = [1, 2, 5, 10].map((times) => times * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// On the three walls that are furthest from the eye.
function gridOf(view, color) {
  const corner = view.ranges.map((range, axis) => range[Number(view.near[axis] < 0)]);
  const lines = AXES.flatMap((axis) =>
    ticksOf(view.axes[axis]).flatMap((tick) =>
      AXES.filter((way) => way !== axis).flatMap((way) => [
        ...view.ranges[way].map((end) => corner.map((at, i) => (i === axis ? tick : i === way ? end : at))),
        [null],
      ]),
    ),
  );
  return view.trace(lines, { mode: "lines", line: { color, width: 1 }, hoverinfo: "skip", showlegend: false, uid: "grid" });
}

// Of the cube's four edges along an axis, the one on its outline: below it, or for z on the left.
function labelledEdge(view, axis) {
  const angle = Math.atan(view.up[axis] / view.right[axis]) || 0;
  const direction = axis === 2 ? [0, 1] : [Math.cos(angle), Math.sin(angle)];
  const outward = axis === 2 ? [-1, 0] : [direction[1], -direction[0]];
  const corner = view.ranges.map((range, i) => range[Number(dot([view.right[i], view.up[i]], outward) > 0)]);
  return { direction, outward, at: (value) => view.place(corner.map((at, i) => (i === axis ? value : at))) };
}

function axisLabels(view) {
  const edges = AXES.map((axis) => labelledEdge(view, axis));
  const all = edges.flatMap(({ at, outward }, axis) =>
    ticksOf(view.axes[axis]).map((value) => {
      const text = SHORT_NUMBER.format(value).replace("-", "−");
      const shape = { direction: [1, 0], length: lengthOf(text, NUMBER_SIZE), height: NUMBER_SIZE };
      return { ...shape, axis, value, text, centre: moved(at(value), outward, reach(shape, outward) + 2 * GAP) };
    }),
  );
  const titlesAt = (scale) =>
    edges.map(({ at, outward, direction }, axis) => {
      const { title, range } = view.axes[axis];
      const height = scale * (title.font?.size ?? SMALL_TITLE_SIZE);
      const widest = Math.max(...all.filter((number) => number.axis === axis).map((number) => reach(number, outward)));
      const due = moved(at((range[0] + range[1]) / 2), outward, 2 * widest + 4 * GAP + height / 2);
      return { axis, text: title.text, due, centre: [...due], direction, height, length: lengthOf(title.text, height) + height };
    });
  const titles = placedTitles(titlesAt, all, view.room);
  const kept = legible(all, titles, view.room);
  return {
    numbers: {
      ...{ mode: "text", textfont: { size: NUMBER_SIZE }, hoverinfo: "skip", showlegend: false, uid: "numbers" },
      ...{ x: kept.map(({ centre }) => centre[0]), y: kept.map(({ centre }) => centre[1]), text: kept.map(({ text }) => text) },
    },
    titles: titles.map(({ text, centre: [x, y], direction: [cos, sin], height }) => ({
      text: text.replace(/[&$]/g, (sign) => `&#${sign.charCodeAt(0)};`), // Only a scene shows these as they are.
      ...{ x, y, textangle: (-180 / Math.PI) * Math.atan2(sin, cos), font: { size: height }, showarrow: false },
    })),
  };
}
