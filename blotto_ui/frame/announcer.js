// Tells screen readers each result. The status line itself is replaced too often to be a live region.
function announceResults() {
  const region = Object.assign(document.createElement("div"), { id: "blotto-announcer", role: "status" });
  document.body.append(region);
  let last;
  setInterval(() => {
    const words = document.querySelector("[data-announcement]")?.dataset.announcement ?? "";
    // Only what has stood for a moment, so that a drag is not read out stop by stop. A result
    // that has left the page leaves the region too, or it would pass for the next game's.
    if (words === last && words !== region.textContent) region.textContent = words;
    last = words;
  }, 400);
}
