// A slider and a box for each place where one node's robots of one type can go.

class Orders {
  // `send(target, amount)` changes the plan, and `refuse(message)` says why it can't be.
  constructor(send, refuse) {
    Object.assign(this, { send, refuse, controls: [] });
    this.element = html("div", { class: "sliders" });
  }

  // `places` are { target, label, short, weight }, among which `total` robots are shared.
  // With none, `none` is shown.
  build(places, { total, counted, whole }, none) {
    const step = counted ? 1 : 10 ** Math.floor(Math.log10(total / 20));
    const disabled = places.length === 1;
    this.controls = places.map(({ target, label, short, weight }) => {
      const range = html("input", {
        type: "range", min: 0, max: inFull(Math.ceil(total / step - 1e-9) * step), step: rounded(step), disabled,
        "aria-label": `${label}, slider`, input: () => this.send(target, Number(range.value)),
      });
      const box = typedField({ disabled, "aria-label": `${label}, amount` }, (text) => {
        const amount = typedNumber(text.trim() || "0");
        const divided = whole && !Number.isInteger(amount);
        if (Number.isFinite(amount) && !divided) this.send(target, amount);
        if (divided || !(amount >= 0 && amount <= total)) {
          this.refuse(`Type ${whole ? "a whole number" : "an amount"} from 0 to ${inFull(total)}: that is how many start here.`);
        }
      });
      const control = { target, range, box };
      const stepper = (sign, words, change) => button(sign, words, () => this.send(target, control.amount + change),
        { class: "step", "aria-label": `${label}, ${words}`, hidden: (disabled || !counted) && "" });
      const name = html("span", { title: label }, short, html("small", {}, weight === 1 ? "" : ` ×${brief(weight)}`));
      control.element = html("div", { class: "order" }, name, range, stepper("−", "one fewer", -1), box, stepper("+", "one more", 1));
      return control;
    });
    this.element.classList.toggle("many", places.length > 3);
    this.element.replaceChildren(...(places.length ? this.controls.map(({ element }) => element) : [none]));
  }

  show(amountAt) {
    for (const control of this.controls) {
      control.amount = control.range.value = amountAt(control.target);
      control.box.show(inFull(control.amount, 5));
    }
  }

  // Takes whatever is half typed, since a finger on the board leaves the focus where it is.
  finish() {
    for (const { box } of this.controls) box.finish();
  }

  reveal(target) {
    const { element } = this.controls.find((control) => control.target === target) ?? {};
    if (element) this.element.scrollTop = element.offsetTop;
  }
}
