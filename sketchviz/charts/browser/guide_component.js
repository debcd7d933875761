// The guide in Streamlit. Its data is a line of JSON, and then the steps so far, compressed:
// those that all visitors share, and those that show this visitor's own photograph.

import { Guide } from "./guide.js";
import { PhotoDialog } from "./photo_dialog.js";

const NEWLINE = 10;
let latestSerial = [];

async function unpackedSteps(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

export default function render({ data, parentElement, setTriggerValue }) {
  const split = data.indexOf(NEWLINE);
  const { outline, query, error, session, serial, sharedBytes, photo, ...about } = JSON.parse(
    new TextDecoder().decode(data.subarray(0, split)),
  );
  // Streamlit awaits an import before each update, and imports resolve in any order.
  if (session === latestSerial[0] && serial < latestSerial[1]) return;
  latestSerial = [session, serial];

  const fresh = !parentElement.guide?.root.isConnected;
  if (fresh) parentElement.guide = new Guide(parentElement, { ...about });
  const { guide } = parentElement;
  if (fresh) parentElement.photoDialog = new PhotoDialog(guide, photo);
  Object.assign(guide.host, about, {
    // Every page is one level deep, so these hold under any base path.
    link: (page, wanted) => `${page === "start" ? "./" : page}?${wanted}`,
    go: (page, wanted) => setTriggerValue("go", { page, query: wanted }),
    embed: (theme) => ({ embed: true, embed_options: `${theme}_theme` }),
    need: () => {},
    sendPhoto: (file) => setTriggerValue("photo", file),
  });
  // Within a lesson the browser alone knows the step, so a later message never moves it.
  if (fresh || guide.outline.name !== outline.name) {
    const wanted = new URLSearchParams(query);
    for (const [key, value] of new URLSearchParams(location.search))
      if (key.startsWith("embed")) wanted.append(key, value); // Streamlit keeps these to itself
    guide.open(outline, wanted);
  } else if (parentElement.photoTag !== photo.tag) guide.forget(photo.steps);
  parentElement.photoTag = photo.tag;
  parentElement.photoDialog.update(photo);
  if (error) guide.fail(error);

  const take = async (bytes, without) => {
    if (!bytes.length) return;
    const bundle = await unpackedSteps(bytes);
    for (const number of without) delete bundle.steps[number];
    if (guide.outline.name === outline.name && parentElement.photoTag === photo.tag)
      guide.add(bundle);
  };
  const end = split + 1 + sharedBytes;
  take(data.subarray(split + 1, end), photo.tag ? photo.steps : []);
  take(data.subarray(end), []);
}
