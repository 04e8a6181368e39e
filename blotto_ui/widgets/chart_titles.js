// Keeps a 3D scene's axis titles whole and apart as it turns. Plotly centres each on its axis, even
// on one that is seen almost end-on, and has no setting for this.

const MOST_SLIDES = 150; // Of a pixel each.
const TITLE_SPOTS = 16;

// To be called after each drawing. All scenes share the prototype, those of downloads included.
function arrangeSceneTitles(plot) {
  for (const { scene } of scenesOf(plot)) {
    const shared = Object.getPrototypeOf(scene.glplot.axes);
    if (shared.drawInPlace) return;
    Object.assign(shared, { drawInPlace: shared.draw, draw: drawWithTitlesApart });
    scene.glplot.redraw();
  }
}

function drawWithTitlesApart(camera) {
  const { _text: text, gl, pixelRatio } = this;
  const room = [gl.drawingBufferWidth / pixelRatio, gl.drawingBufferHeight / pixelRatio];
  const titles = [];
  // Plotly reuses the arrays that it passes.
  text.drawLabel = (...call) => titles.push(titleOnScreen(structuredClone(call), this.labels, camera, room));
  this.drawInPlace(camera);
  delete text.drawLabel;

  slideApart(titles.filter(({ due }) => due.every((at, i) => at > 0 && at < room[i])), room);
  for (const { call, due, centre } of titles) {
    const shift = centre.map((at, i) => (2 * (at - due[i])) / room[i]);
    text.bind(camera.model, camera.view, shifted(camera.projection, shift), pixelRatio);
    text.drawLabel(...call);
  }
  text.unbind();
}

function titleOnScreen(call, labels, camera, room) {
  const [axis, size, , place, , , alongAxis] = call;
  const due = onScreen(place, camera, room);
  const ahead = onScreen(place.map((at, i) => at + alongAxis[i]), camera, room);
  const angle = Math.atan2(ahead[1] - due[1], ahead[0] - due[0]); // 0 for a short title, which stays level.
  const direction = [Math.cos(angle), Math.sin(angle)];
  return { call, size, due, centre: [...due], direction, length: lengthOf(labels[axis], size) };
}

// WebGL's matrices are stored column by column.
function onScreen(point, { model, view, projection }, room) {
  const times = (vector, matrix) =>
    vector.map((_, row) => vector.reduce((sum, value, column) => sum + value * matrix[4 * column + row], 0));
  const clip = [model, view, projection].reduce(times, [...point, 1]);
  return room.map((extent, i) => (extent * (1 + clip[i] / Math.max(clip[3], 1e-4))) / 2);
}

function shifted(projection, shift) {
  return projection.map((value, index) => value + (shift[index % 4] ?? 0) * projection[index | 3]);
}

// Each title moves along its own line, so that it stays beside its axis and off the numbers.
function slideApart(titles, room) {
  const pairs = titles.flatMap((one, index) => titles.slice(0, index).map((other) => [one, other]));
  for (let slides = 0; ; slides++) {
    for (const title of titles) keepInside(title, room);
    const touching = pairs.filter((pair) => touch(...pair));
    if (!touching.length || slides === MOST_SLIDES) return;
    for (const [one, other] of touching) {
      slideAway(one, other);
      slideAway(other, one);
    }
  }
}

// A title that runs along an edge can't slide clear of it, and is pushed straight in.
function keepInside({ centre, direction, length, size }, room) {
  const wayIn = (i) => {
    const reach = (length * Math.abs(direction[i])) / 2 + 0.7 * size;
    return Math.min(Math.max(centre[i], reach), room[i] - reach) - centre[i];
  };
  for (const i of [0, 1]) {
    if (Math.abs(direction[i]) > 0.5) slide({ centre, direction }, wayIn(i) / direction[i]);
  }
  for (const i of [0, 1]) centre[i] += wayIn(i);
}

function touch(one, other) {
  const spots = ({ centre, direction, length }) =>
    Array.from({ length: TITLE_SPOTS + 1 }, (_, spot) =>
      centre.map((at, i) => at + direction[i] * length * (spot / TITLE_SPOTS - 0.5)),
    );
  const others = spots(other);
  const clearance = 0.6 * (one.size + other.size);
  return spots(one).some(([x, y]) => others.some(([u, v]) => (x - u) ** 2 + (y - v) ** 2 < clearance ** 2));
}

function slideAway(title, other) {
  const lead = title.direction.reduce((sum, part, i) => sum + part * (title.centre[i] - other.centre[i]), 0);
  slide(title, lead < 0 ? -1 : 1);
}

function slide({ centre, direction }, pixels) {
  direction.forEach((part, i) => (centre[i] += pixels * part));
}
