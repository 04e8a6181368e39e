// A slider that reports during the drag, beside a box for an exact value. Values are positive.
// BUSY, typedNumber and CurvePlot are prepended by slider.py.

const LEAST_PAUSE_MS = 120;
const LONGEST_WAIT_MS = 1500;
const FIRST_REPEAT_MS = 2000;
const SWEEP_STEP_MS = 280;

function nearestStop(stops, value) {
  const distances = stops.map((stop) => Math.abs(Math.log(stop / value)));
  return distances.indexOf(Math.min(...distances));
}

function complaint(typed, value, { label, limits: [least, most], whole }) {
  if (/^\s*[1-9]\d{0,2},\d{3}\s*$/.test(typed)) {
    return `Write ${typed.replace(",", "")} or ${typed.replace(",", ".")}: the comma could mean either.`;
  }
  if (whole && !(Number.isInteger(value) && value >= least && value <= most)) {
    return `${label} must be a whole number from ${least} to ${most}.`;
  }
  if (!Number.isFinite(value)) return `${label} must be a number, such as 0.25 or 1/16.`;
  if (value <= 0) return `${label} must be greater than 0.`;
  if (value < least || value > most) {
    return `${label} must be between ${least.toExponential()} and ${most.toExponential()}.`;
  }
  return "";
}

class Control {
  constructor(root) {
    this.root = root;
    this.slider = root.querySelector("[type=range]");
    this.box = root.querySelector("[type=text]");
    this.problem = root.querySelector("[role=alert]");
    this.button = root.querySelector("button");
    this.plot = new CurvePlot(root.querySelector(".blotto-track"));
    this.sentAt = -Infinity;

    const redraw = () => {
      if (root.isConnected) this.drawCurve();
      else removeEventListener("blotto-curve", redraw);
    };
    addEventListener("blotto-curve", redraw);
    // A step sent just after a change of page would still name the old page.
    const leave = ({ type, target }) => {
      if (type === "popstate" || target.closest?.("a")) this.endSweep();
      if (!root.isConnected) removeEventListener(type, leave, true);
    };
    for (const type of ["click", "popstate"]) addEventListener(type, leave, true);
    this.button.onclick = () => (this.sweeping ? this.endSweep() : this.beginSweep());
    this.slider.oninput = () => {
      this.endSweep();
      this.dragging = true;
      this.choose(this.stops[this.slider.value]);
      this.sendWhenIdle();
    };
    this.slider.onchange = this.slider.onpointerup = this.slider.onblur = () => {
      this.dragging = false;
      this.send();
    };
    this.box.oninput = () => {
      this.endSweep();
      this.typing = true;
    };
    this.box.onchange = () => this.acceptTyped();
    this.box.onblur = () => {
      this.typing = false;
      this.show();
    };
  }

  update(data, report) {
    this.data = data;
    this.report = report;
    this.root.title = data.help;
    this.root.querySelector("b").textContent = data.label;
    this.root.querySelector("small").textContent = data.hint;
    this.slider.ariaLabel = `${data.label} slider`;
    this.box.ariaLabel = `${data.label} value`;
    this.button.ariaLabel = this.button.title = `Sweep ${data.label} from large to small`;
    // An answer to an earlier value must not pull the slider back.
    if (this.isAwaited()) return;
    this.ticket = undefined;
    if (this.dragging || this.unsent) return;
    if (data.value !== this.value) {
      this.problem.textContent = "";
      this.plot.foretell();
    }
    this.value = data.value;
    this.stops = data.stops;
    this.slider.max = this.stops.length - 1;
    this.drawCurve();
  }

  drawCurve() {
    const curve = window.blottoCurves?.[this.data.key];
    this.root.classList.toggle("has-curve", Boolean(curve));
    this.button.hidden = !curve;
    if (!curve) this.endSweep();
    this.plot.draw(this.stops, curve?.points ?? []);
    this.show();
  }

  beginSweep() {
    const here = Number(this.slider.value);
    const resumed = here > 0 && this.value === this.sweptTo;
    this.sweeping = true;
    this.button.ariaPressed = "true";
    this.sweep(resumed ? here - 1 : this.stops.length - 1);
  }

  // Each stop is shown before the next is asked for, however slow the server or the game.
  sweep(index) {
    this.choose((this.sweptTo = this.stops[Math.min(index, this.stops.length - 1)]));
    this.send();
    const began = performance.now();
    const goOn = () => {
      if (index <= 0 || !this.root.isConnected) return this.endSweep();
      const shown = this.plot.isCaughtUp(this.value) && !document.querySelector(BUSY);
      const overdue = !this.isAwaited() && performance.now() - began > LONGEST_WAIT_MS;
      if (shown || overdue) this.sweep(index - 1);
      else this.sweepTimer = setTimeout(goOn, 20);
    };
    this.sweepTimer = setTimeout(goOn, SWEEP_STEP_MS);
  }

  endSweep() {
    clearTimeout(this.sweepTimer);
    this.sweeping = false;
    this.button.ariaPressed = "false";
  }

  isAwaited() {
    return Boolean(this.ticket) && this.ticket !== this.data.ticket;
  }

  show() {
    const shown = String(Number(this.value.toPrecision(12)));
    this.slider.value = nearestStop(this.stops, this.value);
    const point = this.plot.mark(Number(this.slider.value), this.value);
    this.slider.setAttribute("aria-valuetext", point ? `${shown}, value ${point.words}` : shown);
    if (!this.typing) this.box.value = shown;
  }

  choose(value) {
    this.unsent ||= value !== this.value;
    this.value = value;
    this.typing = false;
    this.problem.textContent = "";
    this.plot.foretell(value, () => this.unsent || this.isAwaited());
    this.show();
  }

  acceptTyped() {
    const value = typedNumber(this.box.value);
    this.problem.textContent = complaint(this.box.value, value, this.data);
    if (this.problem.textContent) return;
    this.choose(value);
    this.send();
  }

  // A new value aborts the page's run, so sending too often would show nothing until release.
  sendWhenIdle() {
    clearTimeout(this.timer);
    const waited = performance.now() - this.sentAt;
    const busy = this.isAwaited();
    const running = document.querySelector(BUSY);
    if (waited >= LONGEST_WAIT_MS || (waited >= LEAST_PAUSE_MS && !busy && !running)) this.send();
    else this.timer = setTimeout(() => this.sendWhenIdle(), 20);
  }

  send() {
    clearTimeout(this.timer);
    if (!this.unsent || !this.slider.isConnected) return;
    this.unsent = false;
    this.sentAt = performance.now();
    this.ticket = `${Date.now()}:${this.value}`;
    this.deliver({ value: this.value, ticket: this.ticket }, FIRST_REPEAT_MS);
  }

  // Until it is answered the slider ignores the server, so a lost request is sent again.
  deliver(choice, patience) {
    clearTimeout(this.repeatTimer);
    this.report({ ...choice, patience });
    const check = () => {
      if (!this.isAwaited() || !this.slider.isConnected) return;
      if (document.querySelector(BUSY)) this.repeatTimer = setTimeout(check, 100);
      else this.deliver(choice, 2 * patience);
    };
    this.repeatTimer = setTimeout(check, patience);
  }
}

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".blotto-slider");
  root.control ??= new Control(root);
  root.control.update(data, (choice) => setStateValue("choice", { ...choice, session: data.session }));
}
