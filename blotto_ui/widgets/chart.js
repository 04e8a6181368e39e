// A Plotly figure on a page. chart.py prepends TEMPLATES, PLOTLY_PATH and the
// other chart_ scripts.

const UNSEEN_DELAY_MS = 800;
const BUTTON_HEAD_START_MS = 250;
const [FIRST_RETRY_MS, LAST_RETRY_MS] = [250, 5000];
const CONFIG = { displayModeBar: false, showTips: false };
// An image can't use the page's font, so it is laid out in one that it will have.
const IMAGE_FONT = "Arial, Helvetica, sans-serif";

// Cameras outlive their charts, so a view that leaves the page and returns looks the same.
const cameras = new Map();
const drawnIn = new Map();
let plotlyLoading;
let queue = Promise.resolve();
let pressedAt = 0;

for (const type of ["pointerdown", "click"]) {
  const note = ({ target }) => target.closest?.("button") && (pressedAt = performance.now());
  addEventListener(type, note, true);
}

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// A drawing blocks the page. One at a time, with a frame between, text and clicks come first.
function inTurn(work) {
  const done = queue
    .then(() => Promise.race([new Promise(requestAnimationFrame), pause(100)]))
    .then(() => pause(Math.max(0, pressedAt + BUTTON_HEAD_START_MS - performance.now())))
    .then(work);
  queue = done.catch(() => {});
  return done;
}

function loadPlotly(retry = FIRST_RETRY_MS) {
  return new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = new URL(PLOTLY_PATH, location.href);
    // A Wi-Fi's sign-in page can load in the script's place.
    script.onload = script.onerror = () => {
      if (window.Plotly) return resolve();
      script.remove();
      resolve(pause(retry).then(() => loadPlotly(Math.min(retry + FIRST_RETRY_MS, LAST_RETRY_MS))));
    };
    document.head.append(script);
  });
}

function isDark(element) {
  const [red, green, blue] = getComputedStyle(element).color.match(/[\d.]+/g).map(Number);
  return red + green + blue > 384;
}

class Chart {
  constructor(parent) {
    this.plot = document.createElement("div");
    this.caption = document.createElement("figcaption");
    this.root = document.createElement("figure");
    this.root.className = "blotto-chart";
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    this.root.append(this.plot, makeTools(this, signal), this.caption);
    parent.append(this.root);

    this.drawer = new Drawer(this.plot, CONFIG, signal);
    this.drag = "";
    shareGestures(this.plot, () => Boolean(this.drag), signal);
    const options = { capture: true, signal };
    // Redrawing under a pressed pointer would snatch the view out of the user's hand.
    this.plot.addEventListener("pointerdown", () => (this.held = true), options);
    for (const type of ["pointerup", "pointercancel", "blur"]) {
      window.addEventListener(type, () => this.held && setTimeout(() => this.release()), options);
    }
    this.resizing = new ResizeObserver(() => this.draw());
    this.resizing.observe(this.plot);
  }

  release() {
    this.held = false;
    this.draw();
  }

  update(data, report) {
    this.data = data;
    this.report = report;
    this.plot.style.height = `${data.height}px`;
    this.caption.textContent = data.caption;
    this.draw();
  }

  // With a drag chosen, touches and the wheel are the figure's too.
  setDrag(drag) {
    this.drag = this.root.dataset.drag = drag;
    this.draw();
  }

  forgetView() {
    this.purge();
    cameras.delete(this.revision);
    this.drawn = undefined;
  }

  wanted() {
    const { figure, height } = this.data;
    const wanted = [figure, isDark(this.root), this.plot.clientWidth, height, this.drag];
    return wanted.some((part, index) => part !== this.drawn?.[index]) ? wanted : null;
  }

  canDraw() {
    return !this.removed && !this.held && this.plot.clientWidth > 0;
  }

  // Figures that arrive while this one waits its turn are skipped, except the newest.
  async draw() {
    if (this.busy) return;
    this.busy = true;
    this.root.ariaBusy = "true";
    try {
      await (plotlyLoading ??= loadPlotly());
      while (this.canDraw() && this.wanted()) {
        await this.untilSeenOrOverdue();
        await inTurn(async () => {
          const wanted = this.canDraw() && this.wanted();
          if (wanted) await this.react(...(this.drawn = wanted));
        });
      }
      this.drawIn();
    } catch (error) {
      if (this.removed) return;
      this.caption.textContent = `This figure could not be drawn: ${error.message}`;
      reportError(error);
    } finally {
      this.busy = false;
      this.root.ariaBusy = "false";
      if (this.removed) this.purge();
    }
  }

  async untilSeenOrOverdue() {
    for (let waited = 0; waited < UNSEEN_DELAY_MS && !this.removed; waited += 50) {
      const { top, bottom } = this.plot.getBoundingClientRect();
      if (bottom > 0 && top < innerHeight) return;
      await pause(50);
    }
  }

  async react(json, dark, width, height, drag) {
    const { data, layout = {} } = JSON.parse(json);
    this.rememberCamera();
    fitLayout({ data, layout }, width, height);
    for (const part of drag ? [layout, layout.scene ?? {}] : []) part.dragmode = drag;
    layout.uirevision ??= "kept";
    this.revision = JSON.stringify([this.data.key, layout.uirevision, layout.scene?.camera]);
    if (layout.scene) layout.scene.camera = cameras.get(this.revision) ?? layout.scene.camera;
    Object.assign(layout, { template: TEMPLATES[dark ? "dark" : "light"], width, height });
    const first = !this.plot.on;
    await this.drawer.draw({ data, layout });
    if (first) this.plot.on("plotly_click", (event) => this.click(event.points[0]));
    this.root.style.setProperty("--drawn-width", width);
    this.root.dataset.drawings = Number(this.root.dataset.drawings ?? 0) + 1;
  }

  drawIn() {
    const { key, drawIn } = this.data;
    const lines = this.plot.querySelector(".scatterlayer");
    if (!lines || drawIn === null || drawIn === drawnIn.get(key)) return;
    drawnIn.set(key, drawIn);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const clipPath = ["inset(-5% 90% -5% -5%) fill-box", "inset(-5%) fill-box"];
    lines.animate({ clipPath }, { duration: 1500, easing: "ease-out" });
  }

  // On the page's own background: light text on a transparent image is lost in a document.
  download(format) {
    const { data, layout } = this.plot;
    const background = getComputedStyle(this.root).getPropertyValue("--st-background-color");
    const font = { ...layout.font, family: IMAGE_FONT };
    const figure = { data, layout: { ...layout, font, paper_bgcolor: background.trim() } };
    if (layout.scene) figure.layout.scene = { ...layout.scene, camera: this.drawer.camera() };
    const { width, height } = layout;
    return downloadSpaced(figure, { filename: this.data.key, format, width, height });
  }

  rememberCamera() {
    const camera = this.drawer.camera();
    if (camera) cameras.set(this.revision, camera);
  }

  click(point) {
    if (!this.data.clickable || !point) return;
    const { curveNumber: curve, x, y, z, customdata } = point;
    const index = point.pointNumber ?? point.pointIndex;
    const signature = JSON.stringify([curve, index]);
    // A 3D scene repeats the event for as long as the button is down.
    if (signature === this.lastClick?.signature && performance.now() - this.lastClick.time < 500) return;
    this.lastClick = { signature, time: performance.now() };
    const plain = ArrayBuffer.isView(customdata) ? Array.from(customdata) : customdata;
    this.report({ curve, index, x, y, z, customdata: plain });
  }

  remove() {
    this.removed = true;
    this.listeners.abort();
    this.resizing.disconnect();
    this.root.remove();
    if (!this.busy) this.purge();
  }

  purge() {
    this.rememberCamera();
    this.drawer.clear();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const chart = (parentElement.chart ??= new Chart(parentElement));
  chart.update(data, (point) => setTriggerValue("click", point));
  // Streamlit also calls this for a run that a newer one overtook, while the chart lives on.
  return () =>
    setTimeout(() => {
      if (!parentElement.isConnected && !chart.removed) chart.remove();
    });
}
