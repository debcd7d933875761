// Carries the chart's small, changing state, so that its large spec can stay in Streamlit's cache.

export default function relay({ data, setStateValue }) {
  const last = window.sketchvizProps;
  // Streamlit awaits an import before each update, and imports resolve in any order.
  if (data.session === last?.session && data.serial < last.serial) return;
  window.sketchvizProps = { ...data, send: (report) => setStateValue("report", report) };
  window.dispatchEvent(new Event("sketchviz-props"));
}
