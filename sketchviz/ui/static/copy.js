// A text with a button that copies it. Over plain http there is no navigator.clipboard.

async function copied(code) {
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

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
    status.textContent = (await copied(code)) ? "Copied." : "It is selected: copy it by hand.";
  };
}
