// The guide in Streamlit. Its data is a line of JSON, and then the steps so far, compressed.

import { Guide } from "./guide.js";

const NEWLINE = 10;
let latestSerial = [];

async function unpackedSteps(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

export default function render({ data, parentElement, setTriggerValue }) {
  const split = data.indexOf(NEWLINE);
  const { outline, query, error, session, serial, ...about } = JSON.parse(
    new TextDecoder().decode(data.subarray(0, split)),
  );
  // Streamlit awaits an import before each update, and imports resolve in any order.
  if (session === latestSerial[0] && serial < latestSerial[1]) return;
  latestSerial = [session, serial];

  const fresh = !parentElement.guide?.root.isConnected;
  if (fresh) parentElement.guide = new Guide(parentElement, { ...about });
  const { guide } = parentElement;
  Object.assign(guide.host, about, {
    // Every page is one level deep, so these hold under any base path.
    link: (page, wanted) => `${page === "start" ? "./" : page}?${wanted}`,
    go: (page, wanted) => setTriggerValue("go", { page, query: wanted }),
    embed: (theme) => ({ embed: true, embed_options: `${theme}_theme` }),
    need: () => {},
  });
  // Within a lesson the browser alone knows the step, so a later message never moves it.
  if (fresh || guide.outline.name !== outline.name) {
    const wanted = new URLSearchParams(query);
    for (const [key, value] of new URLSearchParams(location.search))
      if (key.startsWith("embed")) wanted.append(key, value); // Streamlit keeps these to itself
    guide.open(outline, wanted);
  }
  if (error) guide.fail(error);
  if (split + 1 < data.length) {
    unpackedSteps(data.subarray(split + 1)).then((steps) => {
      if (guide.outline.name === outline.name) guide.add(steps);
    });
  }
}
