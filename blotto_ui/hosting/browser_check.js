// Says why, where Streamlit would leave a blank page. In ES5, so that every browser can read it.
(function () {
  var root = document.getElementById("root");
  var ADVICE =
    "The dashboard needs Safari or iOS 16.4, Chrome or Edge 111, Firefox 115, or anything newer. " +
    "To join a class, use the QR code or the address on your teacher's screen: that works on older phones too.";

  function explain(heading, text) {
    root.innerHTML = '<div role="alert"><h1 style="font-size: 1.5em"></h1><p></p></div>';
    var notice = root.firstChild;
    notice.style.cssText = "max-width: 32em; margin: 3em auto; padding: 1em; font: 18px/1.4 sans-serif; overflow-wrap: break-word";
    notice.firstChild.textContent = heading;
    notice.lastChild.textContent = text;
  }

  function isRecent() {
    try {
      new RegExp("(?<=a)");
      return Boolean([].toSorted) && CSS.supports("color", "color-mix(in srgb, red, blue)");
    } catch (error) {
      return false;
    }
  }

  if (!isRecent()) {
    root.id = ""; // Streamlit can't draw half a page over the notice.
    explain("This browser is too old for Blotto Lab", ADVICE);
    return;
  }
  // Streamlit draws over this notice if the error was harmless.
  addEventListener("error", function (event) {
    if (root.firstChild || !(event.message || event.target.tagName === "SCRIPT")) return;
    var cause = event.message || "Part of the page did not arrive";
    explain("Blotto Lab could not start", "Try loading the page again. " + ADVICE + " (" + cause + ")");
  }, true);
})();
