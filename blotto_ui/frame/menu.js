// On a narrow screen Streamlit folds the menu into a sidebar, behind a button without a word on
// it. page.css writes "Menu" there. Here it gets that name, and closes once a page is chosen.
function tendMenu() {
  const find = (name) => document.querySelector(`[data-testid=${name}]`);
  const name = (button, words) => button && button.ariaLabel !== words && button.setAttribute("aria-label", words);
  const tend = () => {
    name(find("stExpandSidebarButton"), "Menu");
    name(find("stSidebarCollapseButton")?.firstElementChild, "Close the menu");
    // A closed sidebar is only moved off the screen, where the Tab key would follow it.
    const sidebar = find("stSidebar");
    sidebar?.toggleAttribute("inert", sidebar.dataset.collapsed === "true");
  };
  const close = () => {
    if (find("stSidebar")?.dataset.collapsed !== "false") return;
    find("stSidebarCollapseButton")?.firstElementChild.click();
  };
  addEventListener("click", ({ target }) => target.closest?.("[data-testid=stSidebarNavLink]") && setTimeout(close), true);
  addEventListener("keydown", ({ key }) => key === "Escape" && close());
  setInterval(tend, 250);
  tend();
}
