// Draws figures in one element. Where WebGL is missing, or is lost at a wake or a driver's reset, a
// 3D scene is drawn as its projection, which a drag turns in the same way.

const MOST_TILT = 1.55; // Just short of straight down, where the turn would be forgotten.

// Browsers allow only a few WebGL contexts, and are slow to collect abandoned ones.
function releaseContexts(scenes) {
  for (const { gl } of scenes) {
    if (!gl.canvas.isConnected) gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

class Drawer {
  constructor(plot, config, signal) {
    Object.assign(this, { plot, config });
    plot.drawer = this;
    const options = { capture: true, signal };
    plot.addEventListener("webglcontextlost", () => this.giveUpWebGL(), options);
    plot.addEventListener("pointerdown", (event) => this.grab(event), options);
    addEventListener("pointermove", (event) => this.turn(event), options);
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (this.hand = null), options);
  }

  async draw(figure) {
    this.figure = figure;
    if (!figure.layout.scene) this.eye = null;
    if (this.eye) return this.project();
    const before = scenesOf(this.plot);
    await Plotly.react(this.plot, figure.data, figure.layout, this.config);
    releaseContexts(before);
    const [drawn] = scenesOf(this.plot);
    if (drawn) drawn.scene.glplot.oncontextloss = null; // Plotly would wait for it to come back.
    if (figure.layout.scene && (!drawn || drawn.gl.isContextLost())) return this.giveUpWebGL();
    steadyCameras(this.plot);
    arrangeSceneLabels(this.plot);
  }

  // Asks the scene itself, because Plotly's layout misses turns made by touch.
  camera() {
    if (this.eye) return { ...this.figure.layout.scene.camera, eye: this.eye };
    return scenesOf(this.plot)[0]?.scene.getCamera();
  }

  // The next drawing tries WebGL again.
  clear() {
    const before = scenesOf(this.plot);
    window.Plotly?.purge(this.plot);
    releaseContexts(before);
    this.eye = this.hand = null;
  }

  giveUpWebGL() {
    const { eye } = this.camera() ?? this.figure.layout.scene.camera;
    this.clear();
    this.eye = eye;
    return this.project();
  }

  // The room that the legend and the colour bar leave is known only once they have been drawn.
  async project() {
    const { width, height } = this.figure.layout;
    const room = () => [this.plot._fullLayout?._size.w ?? width, this.plot._fullLayout?._size.h ?? height];
    for (let passes = 0, used; passes < 2 && this.eye && String(used) !== String(room()); passes++) {
      const { data, layout } = projected(this.figure, this.eye, (used = room()));
      await Plotly.react(this.plot, data, layout, this.config);
    }
  }

  grab(event) {
    const isFree = this.eye && !this.figure.layout.scene.dragmode && event.target.closest(".draglayer");
    if (isFree && event.isPrimary && !event.button) this.hand = { event, eye: this.eye };
  }

  turn({ pointerId, clientX, clientY }) {
    if (pointerId !== this.hand?.event.pointerId) return;
    const { event, eye } = this.hand;
    const [across, down] = [clientX - event.clientX, clientY - event.clientY];
    // A tap, or the start of a stroke that scrolls the page, leaves the view alone.
    const isStroke = Math.abs(across) >= 8 && Math.abs(across) >= Math.abs(down);
    if (event.pointerType === "touch" && this.eye === eye && !isStroke) return;
    const [turn, tilt] = anglesOf(eye);
    const perPixel = Math.PI / this.plot._fullLayout._size.h;
    const tilted = Math.max(-MOST_TILT, Math.min(tilt + perPixel * down, MOST_TILT));
    this.eye = eyeAt(turn - perPixel * across, tilted, Math.hypot(eye.x, eye.y, eye.z));
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.eye && this.project());
  }
}
