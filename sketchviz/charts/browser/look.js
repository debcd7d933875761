// What a chart must suit: the theme, the type, and the room on the screen.

import { clamp } from "./dom.js";

const COMPACT_BELOW = 600;
const PHONE_HEIGHT = 520;
const KEPT_BELOW = 50; // so that what follows the chart peeps out

function topOnPage(root) {
  let top = root.getBoundingClientRect().top;
  for (let node = root.parentElement; node; node = node.parentElement) top += node.scrollTop;
  return top;
}

function heightFor(root, compact, present) {
  // A phone's address bar changes the window's height in mid-scroll, but not this one.
  const screen =
    document.compatMode === "BackCompat" ? innerHeight : document.documentElement.clientHeight;
  if (compact) return clamp(Math.round(0.62 * screen), 340, PHONE_HEIGHT);
  const room = Math.floor(screen - topOnPage(root) - KEPT_BELOW);
  return clamp(room, 330, Math.max(430, Math.round(root.clientWidth * (present ? 0.7 : 0.58))));
}

const isLight = (ink) => Number(ink.match(/[\d.]+/)?.[0]) > 128;

// A theme is known by the colour of its text.
export function followTheme(root) {
  root.classList.toggle("sv-dark", isLight(getComputedStyle(root).color));
}

// With `fill` the chart takes its parent's height, and the parent may settle `compact` and `size`.
export function lookOf(root, { present, fill, ...wanted }) {
  const { color: ink, fontFamily: family } = getComputedStyle(root);
  const width = root.clientWidth;
  const compact = wanted.compact ?? width < COMPACT_BELOW;
  const size = wanted.size ?? (compact ? 12 : present ? 18 : 14);
  return {
    ink,
    family,
    width,
    compact,
    size,
    dark: isLight(ink),
    height: fill ? root.parentElement.clientHeight : heightFor(root, compact, present),
    line: Math.round(1.2 * size),
    weight: present && !compact ? 1.38 : 1,
    font: `${size}px ${family}`,
    bold: `600 ${size}px ${family}`,
    // A chart that has left the page has no font, and its steps may still be arriving.
    fontLoaded: root.isConnected && document.fonts.check(`1em ${family}`),
  };
}

export function inTheme(text, dark) {
  const spec = JSON.parse(text);
  if (!dark) return spec;
  return JSON.parse(
    text.replace(/"(#[0-9a-f]{6})/g, (_, colour) => `"${spec.onDark[colour] ?? colour}`),
  );
}
