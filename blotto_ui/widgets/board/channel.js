// The browser's end of the line to Python; mailbox.py is the other.

class Channel {
  constructor() {
    this.sender = Math.random().toString(36).slice(2);
    this.count = 0;
    this.pending = []; // Actions that Python has not acknowledged yet.
  }

  receive({ token, sender, done }, setStateValue) {
    if (token !== this.token) this.pending = [];
    if (sender === this.sender) this.pending = this.pending.filter((action) => action.number > done);
    this.token = token;
    this.post = setStateValue;
  }

  send(name, ...values) {
    this.pending.push({ number: ++this.count, name, values });
    this.post("message", { token: this.token, sender: this.sender, actions: [...this.pending] });
  }
}

// Streamlit calls a component's function again whenever its data or the theme changes.
function mount(View) {
  const views = new WeakMap();
  return ({ parentElement: parent, data: [data], setStateValue }) => {
    if (!views.has(parent)) {
      const root = html("div", { class: "root" });
      // Streamlit's one-letter shortcuts can't tell that a field in here has the focus.
      for (const type of ["keydown", "keyup"]) root.addEventListener(type, (e) => e.stopPropagation());
      parent.append(root);
      views.set(parent, new View(root, new Channel()));
    }
    const view = views.get(parent);
    data.colours.forEach((colour, i) => view.root.style.setProperty(`--player${i + 1}`, colour));
    view.channel.receive(data.receipt, setStateValue);
    view.show(data);
    return () => view.close?.();
  };
}
