// Fetch Plotly once.

const RETRY_MS = 1500;

function runScript(src) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src, onload: resolve });
    script.onerror = () => {
      script.remove();
      reject(new Error(`${src} did not load`));
    };
    document.head.append(script);
  });
}

async function fetchPlotly({ plain }) {
  // A room's network drops requests, and no later update may come to ask again.
  while (!window.Plotly) {
    await runScript(plain).catch(() => new Promise((resolve) => setTimeout(resolve, RETRY_MS)));
  }
  return window.Plotly;
}

// A saved page has no `urls`: Plotly is in it.
export function loadPlotly(urls) {
  window.sketchvizPlotly ??= urls ? fetchPlotly(urls) : Promise.resolve(window.Plotly);
  return window.sketchvizPlotly;
}
