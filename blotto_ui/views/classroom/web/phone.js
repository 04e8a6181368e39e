// A student's page. Who they are, and a plan not yet handed in, are kept on the phone.

import { ROOT, button, call, fill, form, h, kept, redraw, same } from "./common.js";
import { Editor } from "./editor.js";
import { graphMap } from "./map.js";
import { inline, paragraphs, tally } from "./poll.js";
import { meetings, rankCard } from "./result.js";

const [RETRY_MS, ASK_ANYWAY_MS] = [3000, 20000];

const room = location.pathname.split("/").pop().toUpperCase();
const [header, trouble, main] = ["header", "#trouble", "main"].map((name) => document.querySelector(name));
const identity = kept(`student ${room}`); // { token, joined }
const draft = kept(`draft ${room}`); // { activity, answer, sending }
const ask = (action, body) => call(`student/${action}`, identity.get().token, { room, ...body });
const isPassing = (error) => error.status === 0 || error.status === 429 || error.status >= 500;

let state, game, socket, timer;
let sendingProblem = "";
let showStatus = () => {};

// One exchange at a time, so that an old reply can't overtake a new one.
let queue = Promise.resolve();
let isQueued = false;
function sync() {
  if (isQueued) return;
  isQueued = true;
  queue = queue.then(exchange);
}

async function exchange() {
  isQueued = false;
  clearTimeout(timer);
  let wait = RETRY_MS;
  try {
    await sendDraft();
    const news = await ask("state");
    const activity = news.activity;
    if (activity?.kind === "round" && game?.activity !== activity.id) {
      game = { ...(await ask("game", { activity: activity.id })), activity: activity.id };
    }
    state = news;
    trouble.textContent = "";
    draw();
    listen();
    if (socket.readyState === WebSocket.OPEN && !draft.get()?.sending) wait = ASK_ANYWAY_MS;
  } catch (error) {
    if (error.status === 404) return askForCode(error.message);
    trouble.textContent = `${error.message} Trying again…`;
  }
  showStatus();
  timer = setTimeout(sync, wait);
}

async function sendDraft() {
  const sent = draft.get();
  if (!sent?.sending) return;
  try {
    const { answer } = await ask("hand_in", sent);
    if (state?.activity?.id === sent.activity) state.activity.answer = answer;
    sendingProblem = "";
    if (draft.get() === sent) draft.set(null);
  } catch (error) {
    sendingProblem = error.message;
    if (!isPassing(error) && draft.get() === sent) draft.set({ ...sent, sending: false });
  }
  showStatus();
}

/** The socket only says when to ask. Where it can't be had, the page asks more often. */
function listen() {
  if (socket && socket.readyState <= WebSocket.OPEN) return;
  socket = new WebSocket(new URL(`rooms/news/${room}`, ROOT.href.replace(/^http/, "ws")));
  socket.onmessage = sync;
  socket.onopen = () => {
    socket.onclose = () => setTimeout(sync, RETRY_MS * Math.random());
    sync();
  };
}

function draw() {
  const { title, me, activity } = state;
  if (me) identity.set({ ...identity.get(), joined: true });
  const alias = me && me.label !== me.name && ` (shown as ${me.label})`;
  fill(header, h("span", title), me && h("b", me.name, alias));
  const basis = activity?.open ? activity.id : [activity, me?.label];
  redraw(main, [me?.id, basis], () => {
    showStatus = () => {};
    scrollTo(0, 0);
    if (!me) return nicknameForm();
    if (!activity) return [h("h1", "You're in"), h("p", "Keep this page open. The first round will appear here.")];
    if (activity.open) sendingProblem = "";
    if (activity.kind === "poll") return pollView(activity);
    return activity.open ? planView(activity) : resultView(activity);
  });
}

function askForCode(problem = "") {
  const box = h("input", { required: true, autocapitalize: "characters", autocomplete: "off", maxlength: 12 });
  const go = () => location.assign(new URL(`j/${box.value.replace(/[^a-z]/gi, "")}`, ROOT));
  fill(header, h("span", "Blotto Lab"));
  main.signature = trouble.textContent = "";
  fill(
    main,
    form(".stack", go, h("h1", "Join a class"), h("p.problem", problem), h("label", "Room code", box), h("button.primary", "Go")),
  );
}

function nicknameForm() {
  const box = h("input", { required: true, maxlength: 24, autocomplete: "off", enterkeyhint: "go" });
  const removed = "Your teacher has removed you, or freed your nickname for a new phone.";
  const problem = h("p.problem", { role: "alert" }, identity.get().joined && removed);
  const join = () => ask("join", { nickname: box.value }).then(sync, (error) => fill(problem, error.message));
  return form(
    ".stack",
    join,
    h("h1", "Join the class"),
    h("label", "Nickname", box),
    h("small", "The whole class may see it. If you have been in this class before, type the same one."),
    problem,
    h("button.primary", "Join"),
  );
}

const ownDraft = (activity) => (draft.get()?.activity === activity.id ? draft.get() : null);

function setDraft(activity, answer, sending) {
  draft.set({ activity: activity.id, answer, sending });
  sendingProblem = "";
  showStatus();
  if (sending) sync();
}

/** A sentence and its tone. "Handed in" is said only of what the server has acknowledged. */
function progress(noun) {
  const own = ownDraft(state.activity);
  const handedIn = state.activity.answer;
  if (sendingProblem) {
    return [`Not handed in. ${sendingProblem}${own?.sending ? " Trying again…" : ""}`, "problem"];
  }
  if (own?.sending) return ["Sending…", ""];
  if (handedIn === null) return ["", ""];
  if (own && !same(own.answer, handedIn)) return [`Changed. Your earlier ${noun} counts until you hand in again.`, ""];
  return [`✓ Handed in. You may change it.`, "done"];
}

function planView(activity) {
  const editor = new Editor(game, ownDraft(activity)?.answer ?? activity.answer ?? activity.earlier, {
    action: "Hand in",
    changed: (plan) => setDraft(activity, plan, false),
    submit: (plan) => setDraft(activity, plan, true),
  });
  const isFromEarlier = () => activity.earlier && !ownDraft(activity) && state.activity.answer === null;
  showStatus = () =>
    editor.say(...(isFromEarlier() ? ["This is your last plan. Change it, or hand it in again."] : progress("plan")));
  return [h("h1", `Round ${activity.number}`, h("small", ` C = ${game.C}`)), editor.element];
}

function resultView(activity) {
  const heading = h("h1", `Round ${activity.number}: your result`);
  const unsent = ownDraft(activity) && !same(ownDraft(activity).answer, activity.answer);
  if (!activity.result) {
    return [heading, h("p", "The round closed before you had handed in a plan. You can play in the next one.")];
  }
  const meeting = (opponent) => ask("meeting", { activity: activity.id, opponent });
  const list = h("");
  meeting().then(
    (reply) => fill(list, meetings(game, reply, meeting)),
    () => (main.signature = ""), // Drawn again with the next news.
  );
  const note = unsent && h("p", "Your last changes were not handed in, so your earlier plan played.");
  return [heading, rankCard(activity.result), note, list];
}

function pollView(activity) {
  const { poll } = activity;
  const question = [
    h("h1", poll.title),
    h("details", h("summary", "The game"), paragraphs(poll.introduction), poll.map && graphMap(poll.map)),
    paragraphs(poll.question),
  ];
  if (!activity.open) {
    const outcome = activity.answer === poll.right ? "You were right." : "The answer is marked.";
    return [question, tally(poll, activity.answer), h("p", "right" in poll ? outcome : "The answer comes next.")];
  }
  const choices = poll.choices.map((choice, index) => button(inline(choice), () => setDraft(activity, index, true)));
  const status = h("p", { role: "status" });
  showStatus = () => {
    const [message, tone] = progress("vote");
    const chosen = ownDraft(activity)?.answer ?? state.activity.answer;
    choices.forEach((choice, index) => choice.setAttribute("aria-pressed", index === chosen));
    fill(status, message).className = `status ${tone}`;
  };
  return [question, h(".stack.choices", choices), status];
}

fill(main);
if (!/^[A-Z]+$/.test(room)) askForCode(room && "A room's code has only letters.");
else {
  const random = [...crypto.getRandomValues(new Uint32Array(6))];
  if (!identity.get()) identity.set({ token: random.map((part) => part.toString(16).padStart(8, "0")).join("") });
  addEventListener("online", sync);
  addEventListener("pageshow", (event) => event.persisted && sync());
  document.addEventListener("visibilitychange", () => document.hidden || sync());
  sync();
}
