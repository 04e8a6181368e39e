// The teacher's key. It is typed into a masked box, and stays in this browser.

import { call, form, h, kept } from "./common.js";

const places = [kept("key", "sessionStorage"), kept("key")];
const key = () => places[0].get() ?? places[1].get() ?? "";

export const hasKey = () => key() !== "";
export const forgetKey = () => places.forEach((place) => place.set(null));
export const teach = (action, body) => call(`teacher/${action}`, key(), body);

export function keyForm(unlocked) {
  const box = h("input", { type: "password", required: true, autocomplete: "off" });
  const remember = h("input", { type: "checkbox" });
  const problem = h("p.problem", { role: "alert" });
  const submit = async () => {
    const typed = box.value.replace(/[^a-z0-9]/gi, "");
    try {
      await call("teacher/desk", typed);
    } catch (error) {
      problem.textContent = error.status === 401 ? "That is not the key." : error.message;
      return;
    }
    forgetKey();
    places[Number(remember.checked)].set(typed);
    unlocked();
  };
  return form(
    ".stack",
    submit,
    h("label", "Teacher's key", box),
    h("small", "It is printed in the terminal where Blotto Lab was started."),
    h("label.tick", remember, "Remember it on this computer"),
    problem,
    h("button.primary", "Unlock"),
  );
}
