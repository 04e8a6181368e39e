// Draws figures in one element. Where WebGL is missing, or is lost at a wake or a driver's reset, a
// 3D scene is drawn as its projection, which a drag turns in the same way.

const MOST_TILT = 1.55; // Just short of straight down, where the turn would be forgotten.

// Browsers allow only a few WebGL contexts, and are slow to collect abandoned ones.
function releaseIfAbandoned(gl) {
  if (gl && !gl.canvas.isConnected) gl.getExtension("WEBGL_lose_context")?.loseContext();
}

// Anything else that a finger does is a tap, or scrolls the page.
function isSidewaysStroke(began, now) {
  const [across, down] = [now.clientX - began.clientX, now.clientY - began.clientY].map(Math.abs);
  return across >= 8 && across >= down;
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
    addEventListener("beforeprint", () => this.copyForPaper(), options);
  }

  async draw(figure) {
    this.figure = figure;
    if (!figure.layout.scene) this.eye = null;
    if (this.eye) return this.project();
    const context = sceneOf(this.plot)?.glplot.gl;
    await Plotly.react(this.plot, figure.data, figure.layout, this.config);
    releaseIfAbandoned(context);
    if (!figure.layout.scene) return keepLabelsSpaced(this.plot);
    const scene = sceneOf(this.plot);
    if (scene) scene.glplot.oncontextloss = null; // Plotly would wait for it to come back.
    if (!scene || scene.glplot.gl.isContextLost()) return this.giveUpWebGL();
    steadyCamera(scene);
    arrangeSceneLabels(scene);
  }

  // Asks the scene itself, because Plotly's layout misses turns made by touch.
  camera() {
    if (this.eye) return { ...this.figure.layout.scene.camera, eye: this.eye };
    return sceneOf(this.plot)?.getCamera();
  }

  // The next drawing tries WebGL again.
  clear() {
    const context = sceneOf(this.plot)?.glplot.gl;
    window.Plotly?.purge(this.plot);
    releaseIfAbandoned(context);
    this.eye = this.hand = null;
  }

  // A WebGL canvas may print blank, so paper gets a plain copy of the scene as it stands.
  copyForPaper() {
    const scene = sceneOf(this.plot)?.glplot;
    if (!scene) return;
    const { width, height, parentElement } = scene.canvas;
    const still = Object.assign(document.createElement("canvas"), { className: "still", width, height });
    scene.redraw();
    still.getContext("2d").drawImage(scene.canvas, 0, 0);
    parentElement.querySelector(".still")?.remove();
    parentElement.prepend(still);
  }

  giveUpWebGL() {
    const { eye } = this.camera() ?? this.figure.layout.scene.camera;
    this.clear();
    this.eye = eye;
    return this.project();
  }

  // The room that the legend and the colour bar leave is known only once they have been drawn.
  async project() {
    const expected = this.room();
    await this.projectInto(expected);
    if (String(this.room()) !== String(expected)) await this.projectInto(this.room());
  }

  room() {
    const size = this.plot._fullLayout?._size;
    return size ? [size.w, size.h] : [this.figure.layout.width, this.figure.layout.height];
  }

  async projectInto(room) {
    if (!this.eye) return; // Cleared meanwhile.
    const { data, layout } = projected(this.figure, this.eye, room);
    await Plotly.react(this.plot, data, layout, this.config);
  }

  grab(event) {
    const isFree = this.eye && !this.figure.layout.scene.dragmode && event.target.closest(".draglayer");
    if (isFree && event.isPrimary && !event.button) this.hand = { began: event, eye: this.eye };
  }

  turn(event) {
    if (event.pointerId !== this.hand?.began.pointerId) return;
    const { began, eye } = this.hand;
    if (event.pointerType === "touch" && this.eye === eye && !isSidewaysStroke(began, event)) return;
    const [across, down] = [event.clientX - began.clientX, event.clientY - began.clientY];
    const [turn, tilt] = anglesOf(eye);
    const perPixel = Math.PI / this.room()[1];
    const tilted = within(tilt + perPixel * down, -MOST_TILT, MOST_TILT);
    this.eye = eyeAt(turn - perPixel * across, tilted, Math.hypot(eye.x, eye.y, eye.z));
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.project());
  }
}
