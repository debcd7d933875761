// The chart in Streamlit. Its spec comes here, and its state through relay.js, in either order.

import { Chart } from "./chart.js";

const DIGEST_LENGTH = 16;
const SPECS_KEPT = 4;
const specs = new Map();
let host = null;

function showLatest() {
  const props = window.sketchvizProps;
  if (!host?.isConnected || !specs.has(props?.digest)) return;
  if (!host.sketchviz?.root.isConnected) new Chart(host);
  host.sketchviz.update(specs.get(props.digest), props);
}

window.addEventListener("sketchviz-props", showLatest);

export default function render({ data, parentElement }) {
  const decode = (bytes) => new TextDecoder().decode(bytes);
  const digest = decode(data.subarray(0, DIGEST_LENGTH));
  const spec = specs.get(digest) ?? decode(data.subarray(DIGEST_LENGTH));
  specs.delete(digest);
  specs.set(digest, spec);
  if (specs.size > SPECS_KEPT) specs.delete(specs.keys().next().value);
  host = parentElement;
  showLatest();
}
