// The topics page in Streamlit. Its links open their step without a reload.

import { element, setHtml } from "./dom.js";
import { loadMathsFont } from "./formulas.js";
import { followTheme } from "./look.js";

export default function render({ data, parentElement, setTriggerValue }) {
  const root =
    parentElement.querySelector(".sv-topics") ?? element("div", "sv-topics", parentElement);
  setHtml(root, data.html);
  followTheme(root);
  loadMathsFont(data.fontUrl);
  root.onclick = (event) => {
    const link = event.target.closest("a[data-page]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    setTriggerValue("go", { page: link.dataset.page, query: link.search.slice(1) });
  };
}
