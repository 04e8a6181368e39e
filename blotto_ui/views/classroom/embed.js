// Runs one of the rooms' own modules inside the dashboard, with their styles.
export default async function ({ parentElement, data, setTriggerValue }) {
  const web = new URL("rooms/web/", location.href.replace(/\/*([?#].*)?$/, ""));
  let element = parentElement.querySelector(".blotto");
  if (!element) {
    element = Object.assign(document.createElement("div"), { className: "blotto inside" });
    const sheets = ["phone.css", "projector.css"].map((name) =>
      Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, web) }),
    );
    element.styled = Promise.all(sheets.map((sheet) => new Promise((done) => (sheet.onload = sheet.onerror = done))));
    parentElement.append(...sheets, element);
  }
  if (element.content === data.content) return;
  element.content = data.content;
  try {
    const [{ show }] = await Promise.all([import(new URL(`${data.module}.js`, web)), element.styled]);
    await show(element, JSON.parse(element.content), () => setTriggerValue("retry", true));
  } catch (error) {
    element.textContent = error.message;
    element.content = null;
  }
}
