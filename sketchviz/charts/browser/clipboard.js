// Copy a text, and say whether that worked. It must be selected on the page already: plain HTTP,
// which a classroom uses, has no navigator.clipboard, and can copy only the selection.

export async function copySelected(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}
