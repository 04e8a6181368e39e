// The projector's dialogs.

import { ROOT, button, count, fill, form, h, redraw } from "./common.js";
import { forgetKey } from "./key.js";

const ALL_MOVING =
  "Use this when the class's address has changed, since phones then forget who they are. " +
  "Everyone joins again with the same nickname, and keeps their results. " +
  "Plans or votes that are still hidden must be handed in again, so close the round first to keep them.";

export function dialog(title, ...content) {
  const element = h("dialog", { "aria-label": title, onclose: () => element.remove() });
  const close = button("✕", () => element.close(), "", { "aria-label": "Close" });
  document.body.append(fill(element, h(".stack", h(".row.apart", h("h2", title), close), content)));
  element.showModal();
  return element;
}

/** Calls `act` if the teacher agrees, with what she typed if there is a `box`. */
export function confirm(title, message, action, act, box = null) {
  const submit = () => {
    element.close();
    act(box?.value);
  };
  const buttons = h(".row", h("button.primary", action), button("Cancel", () => element.close()));
  const element = dialog(title, form(".stack", submit, h(box ? "label" : "p", message, box), buttons));
  box?.select();
}

/** Returns a function that brings the dialog up to date with the room's state. */
export function manage(act, { download, deleted }) {
  const list = h("");
  const problem = h("p.problem", { role: "alert" });
  const run = (action, body) => act(action, body, problem);
  const tick = (label, onchange) => {
    const box = h("input", { type: "checkbox", onchange: () => onchange(box.checked) });
    return Object.assign(h("label.tick", box, label), { box });
  };
  let state;
  const hide = tick("Hide names", (on) => run("settings", { names_hidden: on }));
  const lock = tick("Lock the room", (on) => run("settings", { locked: on }));
  const peek = tick("Show nicknames in this list", () => update(state));
  const erase = () =>
    confirm("Delete this class?", "Its students, plans and votes are erased for good.", "Delete", () =>
      run("delete").then((done) => done && deleted()),
    );
  const releaseAll = () =>
    confirm("New phones for all?", ALL_MOVING, "New phones for all", () => run("release_all"));
  const leave = () => {
    forgetKey();
    location.reload();
  };
  dialog(
    "Manage the class",
    h(".row", hide, lock, peek),
    problem,
    list,
    h(
      ".row",
      button("Download CSV", () => run("download").then((reply) => reply && download(reply.csv))),
      h("a", { href: new URL("class", ROOT) }, "All classes"),
      button("Forget the key", leave),
      button("Delete the class", erase, ".danger"),
    ),
  );

  function update(next) {
    state = next;
    [hide.box.checked, lock.box.checked, peek.hidden] = [state.names_hidden, state.locked, !state.names_hidden];
    const people = state.students.map(({ id, name, label, from_table, released }) => {
      const shown = state.names_hidden && peek.box.checked ? `${label}: ${name}` : label;
      return { id, shown, name: label === name ? name : "", from_table, released };
    });
    const waiting = people.filter((each) => each.released).length;
    const hasPhones = people.some((each) => !each.from_table && !each.released);
    redraw(list, people, () => [
      h(
        ".row.apart",
        h("p", count(people.length, "student"), waiting > 0 && `, ${waiting} waiting for a new phone`),
        hasPhones && button("New phones for all", releaseAll),
      ),
      h("ul.people", people.map((each) => person(each, run))),
    ]);
  }
  return update;
}

function person({ id, shown, name, from_table, released }, run) {
  const rename = () => {
    const box = h("input", { value: name, required: true, maxlength: 24 });
    confirm(`Rename ${shown}`, "Nickname", "Rename", (nickname) => run("rename", { student: id, nickname }), box);
  };
  const offer = (label, action, message) => {
    const onclick = () => confirm(`${label}: ${shown}`, message, label, () => run(action, { student: id }));
    return button(label, onclick, "", { "aria-label": `${label}: ${shown}` });
  };
  const moving =
    "The next phone to join with this nickname takes it over, with its results. " +
    "A plan or vote that is still hidden must be handed in again.";
  return h(
    "li.row",
    h("span", shown, released && h("small", " waiting for a new phone")),
    button("Rename", rename, "", { "aria-label": `Rename: ${shown}` }),
    !from_table && offer("New phone", "release", moving),
    offer("Remove", "remove", "Their plans and votes are erased, and every round is scored again without them."),
  );
}
