// Plotly takes every touch and, in 3D, every turn of the wheel, which traps the page. So they are
// kept from it, unless `handedOver()`. A tap still reaches it, as the mouse events that follow one.

function shareGestures(plot, handedOver, signal) {
  const listen = (type, listener) => plot.addEventListener(type, listener, { capture: true, passive: true, signal });
  for (const type of ["touchstart", "touchmove", "touchend", "wheel"]) {
    listen(type, (event) => handedOver() || event.ctrlKey || event.stopPropagation());
  }

  // A mouse that rests elsewhere would take a tapped label away at once.
  let tapped = false;
  const noteTap = ({ pointerType, target }) => (tapped = pointerType === "touch" && plot.contains(target));
  addEventListener("pointerdown", noteTap, { capture: true, signal });
  listen("pointermove", noteTap);
  listen("mouseout", (event) => tapped && event.stopPropagation());

  // The browser keeps strokes that begin up or down. One that begins sideways turns a 3D view.
  let began;
  let turning = false;
  const asMouse = (type, buttons, { clientX, clientY }) =>
    began.target.dispatchEvent(new MouseEvent(type, { bubbles: true, buttons, clientX, clientY }));
  listen("pointerdown", (event) => {
    const onScene = event.pointerType === "touch" && event.target.closest(".gl-container");
    if (event.isPrimary) began = onScene && !handedOver() ? event : undefined;
  });
  listen("pointermove", (event) => {
    if (event.pointerId !== began?.pointerId) return;
    if (!turning) {
      if (!isSidewaysStroke(began, event)) return;
      turning = true;
      asMouse("mousemove", 0, began);
      asMouse("mousedown", 1, began);
    }
    asMouse("mousemove", 1, event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    listen(type, () => {
      // Without its buttons, a move ends the drag wherever the pointer is.
      if (turning) asMouse("mousemove", 0, began);
      [began, turning] = [undefined, false];
    });
  }
}
