// The teacher's page, made to be projected. The server keeps everything, the step shown included.

import { ROOT, button, count, fill, form, h, redraw, same } from "./common.js";
import { confirm, dialog, manage } from "./dialogs.js";
import { hasKey, keyForm, teach } from "./key.js";
import { graphMap } from "./map.js";
import { paragraphs, tally } from "./poll.js";
import { STEPS, slide, stepButtons } from "./reveal.js";

const [ASK_MS, ASK_WHILE_SOLVING_MS] = [700, 300];
const ASKS_PER_ADDRESS_CHECK = 7;
const MOST_NAMES = 300;
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }; // A clicker sends these.

const room = location.pathname.split("/").pop().toUpperCase();
const [header, trouble, refusal, main, footer] = ["header", "#trouble", "#refusal", "main", "footer"].map((name) =>
  document.querySelector(name),
);
const joinDialogBody = h("");
let state, entrance, timer, chosenUrl, scene;
let asks = 0;
let updateDialog = () => {};

// One exchange at a time, so that quick clicks add up and an old reply can't overtake a new one.
let queue = Promise.resolve();
const inTurn = (task) => (queue = queue.then(task));

async function refresh() {
  clearTimeout(timer);
  try {
    // The address changes with the computer's network, which a page on localhost doesn't notice.
    const isFresh = state && !trouble.textContent;
    const drawnEntrance = entrance;
    if (!isFresh || ++asks % ASKS_PER_ADDRESS_CHECK === 0) entrance = await teach("entrance", { room, address: ROOT.href });
    const news = await teach("state", { room, has: isFresh && !state.waiting ? state.version : null });
    trouble.textContent = "";
    if (news.students) state = news;
    if (news.students || !same(drawnEntrance, entrance)) draw();
  } catch (error) {
    if (error.status === 401) return showAlone(keyForm(() => inTurn(refresh)));
    if (error.status === 404) return showAlone(h("p", error.message), h("a", { href: new URL("class", ROOT) }, "All classes"));
    trouble.textContent = `${error.message} Trying again…`;
  }
  timer = setTimeout(() => inTurn(refresh), state?.waiting ? ASK_WHILE_SOLVING_MS : ASK_MS);
}

/** Resolves to the reply, or to null after showing why not. A function for `body` is called late. */
const act = (action, body = {}, problem = refusal) =>
  inTurn(async () => {
    problem.textContent = "";
    const fields = typeof body === "function" ? body() : body;
    const reply = fields && (await teach(action, { room, ...fields }).catch((error) => void fill(problem, error.message)));
    if (state) state.version = null;
    await refresh();
    return reply ?? null;
  });

function showAlone(...content) {
  state = null;
  for (const part of [header, main, footer]) fill(part).signature = null;
  fill(main, h(".card.stack.alone", h("h1", "Blotto Lab"), content));
}

const showing = () => state.activities.find((each) => each.id === state.showing);
const named = (activity) => `${activity.kind === "round" ? "Round" : "Poll"} ${activity.number}`;
const address = () => entrance.addresses.find((each) => each.url === chosenUrl) ?? entrance.addresses[0];
const url = () => address().url;
const shortAddress = () => url().replace(/^https?:\/\//, "");
// Each new plan or vote draws these again, while the teacher may be reading further down.
const scrollers = () => [...main.querySelectorAll(".slide, .names, .boards section, .columns")];

function draw() {
  const { title, game, report, poll, students, activities, locked } = state;
  const now = showing();
  const focused = document.activeElement.dataset.name;
  redraw(header, [title, activities.map(named), now?.id, now?.step === 0, url(), locked], () => top(now));
  const people = now?.step ? null : students;
  const needed = report && [report.rows, now.step > 2 && [report.equilibrium, report.reply, report.progress]];
  const invited = [url(), entrance.advice, entrance.addresses.length];
  redraw(joinDialogBody, invited, invitation);
  const scrolled = same(scene, [now?.id, now?.step]) ? scrollers().map((each) => [each.scrollLeft, each.scrollTop]) : [];
  scene = [now?.id, now?.step];
  redraw(main, [now, people, needed, poll, invited], () => {
    if (now?.kind === "poll") return pollView(now);
    if (!now?.step) return gathering(now);
    if (!report) return h("p", "Everyone who played in this round has been removed.");
    return slide(game, report, now.step, () => act("solve_again"));
  });
  scrollers().forEach((each, at) => scrolled[at] && each.scrollTo(...scrolled[at]));
  redraw(footer, [now, activities.length], () => controls(now));
  if (focused) document.querySelector(`[data-name=${focused}]`)?.focus();
  updateDialog(state);
}

function top(now) {
  const revisit = (event) => {
    const chosen = state.activities.find((each) => each.id === Number(event.target.value));
    act("show", { activity: chosen.id, step: chosen.step });
  };
  const options = state.activities.map((each) => h("option", { value: each.id, selected: each === now }, named(each)));
  const deleted = () => location.assign(new URL("class", ROOT));
  return [
    h("h1", state.title),
    now && h("select", { "aria-label": "Round or poll", onchange: revisit, disabled: !now.step }, options),
    button(state.locked ? "Locked" : `Join: ${shortAddress()}`, () => dialog("Join the class", joinDialogBody)),
    button("Manage", () => (updateDialog = manage(act, { download, deleted }))(state)),
  ];
}

function download(csv) {
  const href = URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));
  h("a", { href, download: `class-${room}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function invitation() {
  const another = (event) => {
    const { addresses } = entrance;
    chosenUrl = addresses[(addresses.indexOf(address()) + 1) % addresses.length].url;
    event.target.closest("dialog")?.close();
    draw();
  };
  return h(
    ".invitation",
    h("img", { src: address().qr, alt: `QR code of ${url()}` }),
    h("a.address", { href: url(), target: "_blank" }, shortAddress().slice(0, -room.length), h("b", room)),
    !entrance.reachable && h("small.problem", entrance.advice),
    entrance.addresses.length > 1 && button("Use another network's address", another),
  );
}

function answerCount(noun) {
  // Someone from an earlier round's table is not expected to answer.
  const expected = state.students.filter((each) => each.answered || !each.from_table);
  const answered = expected.filter((each) => each.answered).length;
  return { answered, missing: expected.length - answered, text: `${answered} of ${count(expected.length, noun)}` };
}

function gathering(round) {
  const { students, game } = state;
  const heading = round ? `${answerCount("plan").text} handed in` : `${count(students.length, "student")} joined`;
  const chips = [...students].sort((a, b) => a.answered - b.answered).slice(0, MOST_NAMES).map((each) => h(each.answered ? "li.done" : "li", each.label));
  return h(
    ".gathering",
    invitation(),
    h(
      ".slide",
      h("h2.big", { role: "status" }, heading),
      h(
        ".brief",
        h("p", h("b", game.name, round && `, C = ${game.C}`), ". ", game.rules.join(" ")),
        game.map && graphMap(game.map),
      ),
      h(students.length > 40 ? "ul.names.many" : "ul.names", { tabindex: 0, "aria-label": "Students", "data-name": "students" }, chips),
    ),
  );
}

function pollView(now) {
  const { poll } = state;
  const { explanation } = poll;
  const context = explanation
    ? paragraphs(explanation.text ?? explanation.failed ?? "Computing the numbers…")
    : [paragraphs(poll.introduction), poll.map && graphMap(poll.map)];
  return h(
    ".figures.poll",
    h(".slide", h("h2", poll.title), context),
    h(
      ".slide",
      h(".question", paragraphs(poll.question)),
      tally(poll),
      !now.step && h("h2", { role: "status" }, `${answerCount("vote").text} in`),
    ),
  );
}

const go = (change) =>
  act("show", () => {
    const now = showing();
    const step = now?.step + change;
    const last = now?.kind === "round" ? STEPS.length : 2;
    return now?.step > 0 && step >= 1 && step <= last ? { activity: now.id, step } : null;
  });

function controls(now) {
  if (now?.step === 0) return whileOpen(now);
  const steps =
    now?.kind === "poll"
      ? button(now.step === 1 ? "Show the answer" : "Back to the tally", () => go(now.step === 1 ? 1 : -1), ".primary", {
          "data-name": "next",
        })
      : now && stepButtons(now.step, go);
  const c = h("input", { value: state.game.C, inputmode: "decimal", required: true });
  const rounds = state.activities.filter((each) => each.kind === "round").length;
  return [
    steps,
    form(
      ".row.onward",
      () => act("open_round", { C: c.value }),
      button("Ask a prediction", choosePoll),
      h("label.tick", { title: "The lead that wins a node outright" }, "C", c),
      h(now ? "button" : "button.primary", `Open round ${rounds + 1}`),
    ),
  ];
}

function whileOpen(now) {
  const isRound = now.kind === "round";
  const label = isRound ? "Close the round" : "Show the tally";
  const reveal = () => act("show", { activity: now.id, step: 1 });
  const close = () => {
    const { answered, missing } = answerCount("");
    if (!isRound || !missing || !answered) reveal();
    else confirm(`${label}?`, `No plan has come from ${count(missing, "student")}. It can't be opened again.`, label, reveal);
  };
  const discard = () =>
    confirm(`Discard this ${now.kind}?`, "What has been handed in is erased unseen.", "Discard", () =>
      act("discard", { activity: now.id }),
    );
  const file = h("input", { type: "file", hidden: true, onchange: () => addEntries(now, file) });
  return [
    button(label, close, ".primary", { "data-name": "next" }),
    h(".row.onward", isRound && [file, button("Add a table of entries", () => file.click())], button("Discard", discard)),
  ];
}

function addEntries(round, input) {
  const [file] = input.files;
  const reader = new FileReader();
  reader.onerror = () => fill(refusal, `${file.name} could not be read.`);
  reader.onloadend = () => (input.value = "");
  reader.onload = async () => {
    const data = reader.result.split(";base64,")[1] ?? "";
    const reply = await act("add_entries", { activity: round.id, name: file.name, data });
    if (reply) dialog(`${count(reply.added, "plan")} added`, h(".notes", reply.notes.map((note) => h("p", note))));
  };
  reader.readAsDataURL(file);
}

function choosePoll() {
  const offer = ([lesson, title], index) =>
    button(`${index + 1}. ${title}`, () => {
      element.close();
      act("open_poll", { lesson });
    });
  const element = dialog("Ask a lesson's prediction", Object.entries(entrance.lessons).map(offer));
}

addEventListener("keydown", (event) => {
  const isBusy = event.target.matches("input, select") || document.querySelector("dialog");
  if (!state || isBusy || event.altKey || event.metaKey || !(event.key in KEYS)) return;
  event.preventDefault();
  go(KEYS[event.key]);
});

// A laptop that dozes off while the class thinks takes the server with it. Hiding the page ends a
// lock, and Safari grants one only after a click.
const stayAwake = () => document.hidden || navigator.wakeLock?.request("screen").catch(() => {});
for (const type of ["visibilitychange", "click"]) document.addEventListener(type, stayAwake);
stayAwake();

fill(main);
if (hasKey()) inTurn(refresh);
else showAlone(keyForm(() => inTurn(refresh)));
