// Fetch Plotly once. Streamlit sends no header that lets a browser keep it, so it is stored here.

const RETRY_MS = 1500;
const STORE_PATIENCE_MS = 1000;

// IndexedDB, since the Cache API is closed to a classroom's plain HTTP. It may be closed too.
function inStore(act) {
  return new Promise((resolve) => {
    setTimeout(resolve, STORE_PATIENCE_MS);
    const opening = indexedDB.open("sketchviz");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = () => resolve();
    opening.onsuccess = () => {
      const request = act(opening.result.transaction("files", "readwrite").objectStore("files"));
      request.onsuccess = request.onerror = () => resolve(request.result);
    };
  }).catch(() => {});
}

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

async function runPacked(url) {
  const kept = await inStore((store) => store.get("plotly"));
  const bytes = kept?.url === url ? kept.bytes : await (await fetch(url)).arrayBuffer();
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const script = await new Response(text, {
    headers: { "Content-Type": "text/javascript" },
  }).blob();
  if (kept?.url !== url) inStore((store) => store.put({ url, bytes }, "plotly"));
  await runScript(URL.createObjectURL(script));
}

async function fetchPlotly({ plain, packed }) {
  if (packed) await runPacked(packed).catch(() => {});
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
