// The value's curve and its proved band, drawn along a slider.

const PLOT_HEIGHT = 100;

const statusOf = (stop) => `[data-c="${stop.toExponential(11)}"][data-known="true"]`;

class CurvePlot {
  constructor(track) {
    this.track = track;
    this.points = new Map();
    this.preview = track.appendChild(document.createElement("style"));
  }

  draw(stops, points) {
    this.points = new Map(
      points.map(([stop, value, low, high, words]) => [
        stop,
        { value, low, high, words },
      ]),
    );
    // A wide band would flatten the curve, so it may leave the plot.
    const values = [0, ...points.map(([, value]) => value)];
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const flat = most - least < 1e-6;
    const margin = flat ? 1 : 0.15 * (most - least);
    this.y = (value) => {
      const share = (value - least + margin) / (most - least + 2 * margin);
      return PLOT_HEIGHT * (1 - Math.min(1, Math.max(0, share)));
    };
    this.x = (index) => (100 * index) / Math.max(1, stops.length - 1);

    const runs = [[]];
    stops.forEach((stop, index) => {
      if (this.points.has(stop)) runs.at(-1).push({ index, ...this.points.get(stop) });
      else runs.push([]);
    });
    const along = (run, part) => run.map((point) => `${this.x(point.index)},${this.y(point[part])}`);
    const path = (name, outline) => {
      const pieces = runs.filter((run) => run.length).map((run) => `M${outline(run).join("L")}h0`);
      this.track.querySelector(name).setAttribute("d", pieces.join(""));
    };
    path(".band", (run) => [...along(run, "low"), ...along(run, "high").reverse()]);
    path(".line", (run) => along(run, "value"));
    this.track.querySelector(".zero").setAttribute("d", `M0,${this.y(0)}H100`);
    const [first] = runs.flat();
    this.track.classList.toggle("starts-high", this.y(first?.value ?? 0) < 0.45 * PLOT_HEIGHT);
    this.track.dataset.solved = runs.flat().length;
    this.track.dataset.complete = runs.length === 1;
  }

  mark(index, stop) {
    const point = this.points.get(stop);
    const at = point ? `M${this.x(index)},${this.y(point.value)}h0` : "";
    this.track.querySelector(".dot").setAttribute("d", at);
    return point;
  }

  isCaughtUp(stop) {
    return Boolean(document.querySelector(`.blotto-status${statusOf(stop)}`));
  }

  // The status line shows this number until the server has sent the one for this stop.
  foretell(stop, isOnItsWay) {
    const point = this.points.get(stop);
    clearInterval(this.timer);
    if (point) {
      const arrived = () => !isOnItsWay() && this.isCaughtUp(stop);
      this.timer = setInterval(() => (arrived() || !this.track.isConnected) && this.foretell(), 50);
    }
    const behind = point && `.blotto-status:not(${statusOf(stop)})`;
    this.preview.textContent = point
      ? `${behind} .blotto-number > * { display: none; }
         ${behind} .blotto-number::after { content: "${point.words}"; }
         ${behind} p { opacity: 0.4; }`
      : "";
  }
}
