// On the Class page: open a room or an earlier class, or join one.

import { ROOT, button, count, fill, form, h } from "./common.js";
import { forgetKey, hasKey, keyForm, teach } from "./key.js";

const address = (path) => new URL(path, ROOT).href;

/** `game` is the content of a scenario file. */
export async function show(element, { game }) {
  const again = () => show(element, { game });
  const desk = hasKey() && (await teach("desk").catch((error) => (error.status === 401 ? null : Promise.reject(error))));
  const lock = () => {
    forgetKey();
    again();
  };
  const teacher = desk
    ? [newRoom(game, desk.presets), h(".row", button("Forget the key", lock))]
    : keyForm(again);
  fill(
    element,
    h(
      ".desk",
      h(
        ".card.stack",
        h("h2", "Teachers"),
        h("p", "Everyone hands in a plan from their phone, all meet all, and you reveal what theory would have done."),
        teacher,
      ),
      h(".stack", joining(), desk && desk.rooms.length > 0 && earlier(desk.rooms)),
    ),
  );
}

function newRoom(game, presets) {
  const choice = h(
    "select",
    h("option", { value: "" }, `This page's game: ${game.name}`),
    Object.entries(presets).map(([value, name]) => h("option", { value }, name)),
  );
  const title = h("input", { maxlength: 80, placeholder: "The game's name" });
  const problem = h("p.problem", { role: "alert" });
  const create = () =>
    teach("create", { title: title.value, ...(choice.value ? { preset: choice.value } : { game }) }).then(
      ({ room }) => location.assign(address(`teach/${room}`)),
      (error) => fill(problem, error.message),
    );
  const fields = [h("label", "Game", choice), h("label", "Title of the class", title)];
  return form(".stack", create, fields, problem, h("button.primary", "Open a room"));
}

function joining() {
  const box = h("input", { required: true, autocapitalize: "characters", autocomplete: "off" });
  const join = () => location.assign(address(`j/${box.value.replace(/[^a-z]/gi, "")}`));
  return form(".card.stack", join, h("h2", "Students"), h("label", "Room code", box), h("button", "Join"));
}

function earlier(rooms) {
  const item = ({ code, title, created, students, rounds }) => {
    const when = new Date(created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const facts = [code, when, count(students, "student"), count(rounds, "round")];
    return h("li", h("a", { href: address(`teach/${code}`) }, title), h("small", facts.join(" · ")));
  };
  return h(".card", h("h2", "Earlier classes"), h("ul", rooms.map(item)));
}
