// Keeps a 3D scene's axis titles whole and apart as it turns. Plotly centres each on its axis, even
// on one that is seen almost end-on, and has no setting for this.

const MOST_SLIDES = 150; // Of a pixel each.
const SCALES = [1, 0.88, 0.76];
const TITLE_SPOTS = 16;
const OUT_OF_SIGHT = 50; // A title further outside has been zoomed or moved away on purpose.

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
  const calls = [];
  text.drawLabel = (...call) => calls.push(structuredClone(call)); // Plotly reuses the arrays.
  this.drawInPlace(camera);
  delete text.drawLabel;

  const inSight = ({ due }) => due.every((at, i) => at > -OUT_OF_SIGHT && at < room[i] + OUT_OF_SIGHT);
  let titles;
  for (const scale of SCALES) {
    titles = calls.map((call) => titleOnScreen(call, scale, this.labels, camera, room));
    if (slideApart(titles.filter(inSight), room)) break;
  }
  for (const { call, size, due, centre } of titles) {
    const shift = centre.map((at, i) => (2 * (at - due[i])) / room[i]);
    text.bind(camera.model, camera.view, shifted(camera.projection, shift), pixelRatio);
    text.drawLabel(call[0], size, ...call.slice(2));
  }
  text.unbind();
}

function titleOnScreen(call, scale, labels, camera, room) {
  const [axis, fullSize, , place, , , alongAxis] = call;
  const size = scale * fullSize;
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

// Each title moves along its own line, so that it stays beside its axis. Returns whether they came apart.
function slideApart(titles, room) {
  const pairs = titles.flatMap((one, index) => titles.slice(0, index).map((other) => [one, other]));
  for (let slides = 0; ; slides++) {
    for (const title of titles) keepInside(title, room);
    const touching = pairs.filter((pair) => touch(...pair));
    if (!touching.length || slides === MOST_SLIDES) return !touching.length;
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

// Whether any spot along one title comes close to the other.
function touch(one, other) {
  const [cos, sin] = other.direction;
  for (let spot = 0; spot <= TITLE_SPOTS; spot++) {
    const along = one.length * (spot / TITLE_SPOTS - 0.5);
    const x = one.centre[0] + along * one.direction[0] - other.centre[0];
    const y = one.centre[1] + along * one.direction[1] - other.centre[1];
    const pastItsEnd = Math.max(0, Math.abs(x * cos + y * sin) - other.length / 2);
    if (Math.hypot(pastItsEnd, y * cos - x * sin) < 0.6 * (one.size + other.size)) return true;
  }
  return false;
}

function slideAway(title, other) {
  const lead = title.direction.reduce((sum, part, i) => sum + part * (title.centre[i] - other.centre[i]), 0);
  slide(title, lead < 0 ? -1 : 1);
}

function slide({ centre, direction }, pixels) {
  direction.forEach((part, i) => (centre[i] += pixels * part));
}
