// Keeps a 3D scene's axis titles and numbers whole and apart as it turns. Plotly draws them all, even
// on an axis that is seen almost end-on, and has no setting for this.
// A label is a rectangle on the screen: a centre, the direction of its text, a length and a height.

const MOST_SLIDES = 150; // Of a pixel each.
// Titles slide along their axis. If they have no room, they shrink, and at last part sideways.
const TRIES = [[1, along], [0.88, along], [0.76, along], [0.76, across]];
const GAP = 2; // Pixels between labels.
const OUT_OF_SIGHT = 50; // A title further outside has been zoomed or moved away on purpose.

// To be called after each drawing. All scenes share the prototype, those of downloads included.
function arrangeSceneLabels({ glplot }) {
  const shared = Object.getPrototypeOf(glplot.axes);
  if (shared.drawInPlace) return;
  Object.assign(shared, { drawInPlace: shared.draw, draw: drawWithLabelsApart });
  glplot.redraw();
}

function drawWithLabelsApart(camera) {
  const { _text: text, gl, pixelRatio } = this;
  const room = [gl.drawingBufferWidth / pixelRatio, gl.drawingBufferHeight / pixelRatio];
  const titleCalls = [];
  const numberCalls = [];
  text.drawLabel = (...call) => titleCalls.push(structuredClone(call)); // Plotly reuses the arrays.
  text.drawTicks = (...call) => numberCalls.push(structuredClone(call));
  this.drawInPlace(camera);
  delete text.drawLabel;
  delete text.drawTicks;

  const shapes = numberShapes(this);
  const numbers = numberCalls.flatMap((call) =>
    shapes[call[0]].map((shape) => numberOnScreen(call, shape, camera, room)),
  );
  const titlesAt = (scale) => titleCalls.map((call) => titleOnScreen(call, scale, this.labels, camera, room));
  const titles = placedTitles(titlesAt, numbers, room);
  for (const { call, axis, height, due, centre } of titles) {
    const shift = centre.map((at, i) => (2 * (at - due[i])) / room[i]);
    text.bind(camera.model, camera.view, shifted(camera.projection, shift), pixelRatio);
    text.drawLabel(axis, height, ...call.slice(2));
  }
  text.bind(camera.model, camera.view, camera.projection, pixelRatio);
  for (const { call, axis, first, count } of legible(numbers, titles, room)) {
    text.drawTicks.apply({ ...text, tickOffset: { [axis]: first }, tickCount: { [axis]: count } }, call);
  }
  text.unbind();
}

// For each axis, its numbers' sizes and their places in Plotly's buffer of vertices. Plotly keeps no
// copy of that, so it is made to fill the buffer again. A vertex is (x, y, value on the axis).
function numberShapes(axes) {
  const text = axes._text;
  if (text.measured?.offsets === text.tickOffset) return text.measured.shapes;
  let vertices;
  text.buffer.update = (all) => (vertices = all);
  text.update(axes.bounds, axes.labels, fontsOf(axes, "labelFont"), axes.ticks, fontsOf(axes, "tickFont"));
  delete text.buffer.update;
  text.buffer.update(vertices);

  const shapes = text.tickOffset.map((start, axis) => {
    const found = [];
    for (let index = start; index < start + text.tickCount[axis]; index++) {
      const [x, y, value] = vertices.slice(3 * index, 3 * index + 3);
      if (found.at(-1)?.value !== value) found.push({ value, first: index, count: 0, length: 0, height: 0 });
      const shape = found.at(-1);
      shape.count++;
      shape.length = Math.max(shape.length, 2 * Math.abs(x));
      shape.height = Math.max(shape.height, 2 * Math.abs(y));
    }
    return [...found.splice(-1), ...found]; // Both ends first, as they say the most.
  });
  text.measured = { offsets: text.tickOffset, shapes };
  return shapes;
}

function fontsOf(axes, kind) {
  return axes[kind].map((family, i) => {
    const [style, weight, variant] = ["Style", "Weight", "Variant"].map((part) => axes[kind + part][i]);
    return { family, style, weight, variant };
  });
}

function titleOnScreen(call, scale, labels, camera, room) {
  const [axis, fullSize, , place, , , writing] = call;
  const height = scale * fullSize;
  const { centre, direction } = lineOnScreen(place, writing, camera, room);
  const length = lengthOf(labels[axis], height) + height; // With a space, or two would read as one.
  return { call, axis, due: [...centre], centre, direction, length, height };
}

function numberOnScreen(call, shape, camera, room) {
  const [axis, size, , origin, , , writing] = call;
  const place = origin.map((at, i) => (i === axis ? at + shape.value : at));
  const line = lineOnScreen(place, writing, camera, room);
  return { ...shape, ...line, call, axis, length: size * shape.length, height: size * shape.height };
}

function placedTitles(titlesAt, numbers, room) {
  const inSight = ({ due }) => due.every((at, i) => at > -OUT_OF_SIGHT && at < room[i] + OUT_OF_SIGHT);
  let titles;
  for (const [scale, way] of TRIES) {
    titles = titlesAt(scale);
    for (const title of titles) stepBack(title, numbers);
    if (slideApart(titles.filter(inSight), way, room)) break;
  }
  return titles;
}

// Where two axes' numbers meet and differ, both go: the one left would seem to belong to either.
function legible(numbers, titles, room) {
  const kept = [];
  const rivals = (one, other) => one.axis !== other.axis && one.value !== other.value && touch(one, other);
  for (const number of numbers) {
    const whole = room.every((_, i) => !wayIn(number, i, room));
    if (whole && ![...titles, ...kept].some((other) => touch(number, other))) {
      if (!numbers.some((other) => rivals(number, other))) kept.push(number);
    }
  }
  return kept;
}

function lineOnScreen(place, writing, camera, room) {
  const centre = onScreen(place, camera, room);
  const ahead = onScreen(place.map((at, i) => at + writing[i]), camera, room);
  const angle = Math.atan2(ahead[1] - centre[1], ahead[0] - centre[0]); // 0 for a short title, which stays level.
  return { centre, direction: [Math.cos(angle), Math.sin(angle)] };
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

// In a small scene, Plotly sets a title on top of its axis's numbers.
function stepBack(title, numbers) {
  const own = numbers.filter(({ axis }) => axis === title.axis);
  const side = Math.sign(own.reduce((sum, number) => sum + lead(title, number, across(title)), 0));
  for (let steps = 0; steps < title.height && own.some((number) => touch(title, number)); steps++) {
    slide(title, across(title), side);
  }
}

// Returns whether they came apart.
function slideApart(titles, way, room) {
  const pairs = titles.flatMap((one, index) => titles.slice(0, index).map((other) => [one, other]));
  for (let slides = 0; ; slides++) {
    for (const title of titles) keepInside(title, room);
    const touching = pairs.filter((pair) => touch(...pair));
    if (!touching.length || slides === MOST_SLIDES) return !touching.length;
    for (const [one, other] of touching) {
      slideAway(one, other, way(one));
      slideAway(other, one, way(other));
    }
  }
}

// A title that runs along an edge can't slide clear of it, and is pushed straight in.
function keepInside(title, room) {
  for (const [i, part] of title.direction.entries()) {
    if (Math.abs(part) > 0.5) slide(title, along(title), wayIn(title, i, room) / part);
  }
  for (const i of [0, 1]) title.centre[i] += wayIn(title, i, room);
}

// How far a label must move across (0) or up (1) to be inside the scene.
function wayIn(label, i, room) {
  const margin = reach(label, [1 - i, i]) + GAP;
  return Math.min(Math.max(label.centre[i], margin), room[i] - margin) - label.centre[i];
}

// Two rectangles are apart exactly if there is a gap along one of their sides.
function touch(one, other) {
  const ways = [along(one), across(one), along(other), across(other)];
  return ways.every((way) => Math.abs(lead(one, other, way)) < reach(one, way) + reach(other, way) + GAP);
}

function along({ direction }) {
  return direction;
}

function across({ direction: [x, y] }) {
  return [-y, x];
}

function lead(one, other, [x, y]) {
  return (one.centre[0] - other.centre[0]) * x + (one.centre[1] - other.centre[1]) * y;
}

function reach({ direction: [cos, sin], length, height }, [x, y]) {
  return (length * Math.abs(x * cos + y * sin) + height * Math.abs(y * cos - x * sin)) / 2;
}

function slideAway(title, other, way) {
  slide(title, way, lead(title, other, way) < 0 ? -1 : 1);
}

function slide({ centre }, way, pixels) {
  way.forEach((part, i) => (centre[i] += pixels * part));
}
