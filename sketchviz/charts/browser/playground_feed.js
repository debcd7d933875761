// Carries one plot's news to playground.js, so that each plot can arrive by itself.

export default function feed({ data }) {
  const news = JSON.parse(new TextDecoder().decode(data));
  window.sketchvizPlots ??= {};
  const last = window.sketchvizPlots[news.name];
  // Streamlit awaits an import before each update, and imports resolve in any order.
  if (news.session === last?.session && news.serial <= last.serial) return;
  window.sketchvizPlots[news.name] = news;
  window.dispatchEvent(new Event("sketchviz-plot"));
}
