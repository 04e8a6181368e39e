// Mouse, pen and fingers on a picture. Dragging the background pans; two fingers, or the wheel
// with Ctrl, zoom. The rest goes to `tap(point, node, slack)`, and to `drag` and `drop`, which
// take (node, point, node under the point, where the drag began).
// A finger that swipes up or down scrolls the page, unless it has first held a node for a moment.

const TAP_DISTANCE = 9;
const HOLD_MS = 250;

function listenForGestures(picture, { tap, drag, drop, tipOf = (node) => describe(node, picture.graph) }) {
  const { surface } = picture;
  const pointers = new Map();
  let press = null;

  const pointOf = (event) => {
    const box = surface.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  const slackOf = (event) => (event.pointerType === "touch" ? 10 : 2);
  const spread = ([a, b]) => Math.hypot(a.x - b.x, a.y - b.y) || 1;
  // A redraw may have replaced the node's record since the press.
  const pressedNode = () => picture.nodes.find((node) => node.name === press.name);
  const end = () => {
    press = null;
    picture.overlay.replaceChildren();
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    const start = pointOf(event);
    pointers.set(event.pointerId, start);
    picture.showTip("");
    if (pointers.size > 1) end();
    else press = { start, name: picture.nodeAt(start, slackOf(event))?.name, dragging: false };
    if (event.pointerType !== "touch" || !press || !pressedNode()) return;
    const own = Object.assign(press, { since: event.timeStamp });
    setTimeout(() => press === own && !own.dragging && pressedNode() && picture.showHeld(pressedNode()), HOLD_MS);
  });

  surface.addEventListener("touchmove", (event) => {
    const held = press && event.timeStamp - press.since >= HOLD_MS;
    if (event.cancelable && (held || event.touches.length > 1)) event.preventDefault();
  }, { passive: false });
  surface.addEventListener("contextmenu", (event) => press?.since && event.preventDefault());

  surface.addEventListener("pointermove", (event) => {
    const [point, last] = [pointOf(event), pointers.get(event.pointerId)];
    if (!last) {
      const node = picture.nodeAt(point, 2);
      surface.classList.toggle("over-node", Boolean(node));
      picture.showTip(node ? tipOf(node) : "", point);
      return;
    }
    const before = [...pointers.values()];
    pointers.set(event.pointerId, point);
    if (pointers.size === 2) {
      const [a, b] = pointers.values();
      picture.zoomBy(spread([a, b]) / spread(before), { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
      picture.panBy((point.x - last.x) / 2, (point.y - last.y) / 2);
    }
    if (!press) return;
    const node = pressedNode();
    // A hurried click slides a little, and where there is nothing to pan it is still a click.
    const limit = node || picture.view.zoom > 1 ? TAP_DISTANCE : 4 * TAP_DISTANCE;
    press.dragging ||= spread([point, press.start]) > limit;
    if (!press.dragging) return;
    if (node) drag(node, point, picture.nodeAt(point, slackOf(event)), press.start);
    else picture.panBy(point.x - last.x, point.y - last.y);
  });

  surface.addEventListener("pointerup", (event) => {
    pointers.delete(event.pointerId);
    if (!press) return;
    const [{ start, dragging }, node, point] = [press, pressedNode(), pointOf(event)];
    end();
    if (!dragging) tap(start, node, slackOf(event) + 5);
    else if (node) drop(node, point, picture.nodeAt(point, slackOf(event)), start);
  });

  surface.addEventListener("pointercancel", (event) => {
    pointers.delete(event.pointerId);
    end();
  });
  surface.addEventListener("pointerleave", () => picture.showTip(""));
  // The mouse events that follow a tap would take the focus from a field that it has opened.
  surface.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
  surface.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    picture.zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 150), pointOf(event));
  }, { passive: false });
}
