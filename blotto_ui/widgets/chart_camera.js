// Makes a 3D view follow the hand, however slow the frames. Plotly keeps each quantity of a camera
// (angle, centre, radius) as a track of values and speeds over time, which this reaches into.

const LONGEST_ZOOM_MS = 32; // What Plotly counts at 60 frames a second.

// A figure has one scene at most. Without WebGL, Plotly leaves it unfinished.
function sceneOf(plot) {
  const scene = plot._fullLayout?.scene?._scene;
  return scene?.glplot ? scene : undefined;
}

// To be called after each drawing.
function steadyCamera({ camera: { view } }) {
  if (!view) return;
  // Plotly zooms in proportion to the time since the last frame.
  view.lastT = () => Math.max(view._active.lastT(), performance.now() - LONGEST_ZOOM_MS);
  for (const track of Object.values(view._active).filter((part) => part?._time)) {
    cancelBooking(track);
    track.move = moveWithoutGliding;
  }
}

// With each drawing, Plotly books a scene's camera half a second ahead, to stand it upright, and
// ignores drags until then. Ours are upright already, so that booking is moved into the past.
function cancelBooking({ _time: times }) {
  times.forEach((time, index) => {
    if (index && time > performance.now()) times[index] = times[index - 1] + 0.001;
  });
}

// Plotly keeps up a move's speed until the next frame, which spins the view if that comes late.
// It also drops a move made in the same tick of the clock as the last.
function moveWithoutGliding(time, ...steps) {
  Object.getPrototypeOf(this).move.call(this, Math.max(time, this.lastT() + 0.001), ...steps);
  this._velocity.fill(0);
}
