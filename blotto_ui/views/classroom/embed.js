// Runs one of the rooms' own modules inside the dashboard, with their styles.
export default async function ({ parentElement, data, setTriggerValue }) {
  const web = new URL("rooms/web/", location.href.replace(/\/*([?#].*)?$/, ""));
  let element = parentElement.querySelector(".blotto");
  if (!element) {
    element = Object.assign(document.createElement("div"), { className: "blotto inside" });
    const sheets = ["phone.css", "projector.css"].map((name) =>
      Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, web) }),
    );
    element.styled = Promise.all(sheets.map((sheet) => new Promise((onload, onerror) => Object.assign(sheet, { onload, onerror }))));
    parentElement.append(...sheets, element);
  }
  if (element.content === data.content) return;
  element.content = data.content;
  let show;
  try {
    [{ show }] = await Promise.all([import(new URL(`${data.module}.js`, web)), element.styled]);
  } catch (error) {
    console.error(error);
    return window.blottoOfferReload?.();
  }
  try {
    await show(element, JSON.parse(element.content), () => setTriggerValue("retry", true));
  } catch (error) {
    element.textContent = error.message;
    element.content = null;
  }
}
