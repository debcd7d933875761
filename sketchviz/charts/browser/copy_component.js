// A text with a button that copies it.

import { copySelected } from "./clipboard.js";

export default function render({ data, parentElement }) {
  if (!parentElement.querySelector(".sv-copy")) {
    parentElement.insertAdjacentHTML(
      "beforeend",
      '<div class="sv-copy"><code></code><button type="button"></button><span role="status"></span></div>',
    );
  }
  const [code, button, status] = parentElement.querySelector(".sv-copy").children;
  if (code.textContent !== data.text) [code.textContent, status.textContent] = [data.text, ""];
  button.textContent = `Copy the ${data.noun}`;
  button.onclick = async () => {
    getSelection().selectAllChildren(code);
    const copied = await copySelected(code.textContent);
    status.textContent = copied ? "Copied." : "It is selected: copy it by hand.";
  };
}
