// A link in a box, with a button that copies it.
export default function ({ data, parentElement }) {
  const box = parentElement.querySelector("input");
  const button = parentElement.querySelector("button");
  if (box.value !== data.link) button.textContent = "Copy";
  box.value = data.link;
  box.onfocus = () => box.select();
  button.onclick = async () => {
    let copied = true;
    try {
      await navigator.clipboard.writeText(box.value);
    } catch {
      // A classroom server is plain HTTP, where browsers offer no clipboard object.
      box.focus();
      box.select();
      copied = document.execCommand("copy");
    }
    button.textContent = copied ? "Copied" : "Press Ctrl+C";
  };
}
