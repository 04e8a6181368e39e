// A module is imported on its first use, and never again if that fails. Only a reload helps. It
// ends the session, so the user chooses when.
window.blottoOfferReload = () => {
  if (document.querySelector(".blotto-incomplete")) return;
  const notice = Object.assign(document.createElement("div"), { className: "blotto-incomplete" });
  notice.setAttribute("role", "alert");
  notice.innerHTML = "<span>Part of this page did not arrive. Check your connection, and load it again. Your game is kept.</span><button>Load again</button>";
  notice.lastChild.onclick = () => location.reload();
  document.body.prepend(notice);
};
addEventListener("vite:preloadError", blottoOfferReload); // Streamlit's own modules.
