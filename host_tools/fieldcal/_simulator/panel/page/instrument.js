// The handheld: its display's pixels, and its keys by mouse or keyboard.

import { byId } from "./dom.js";

const INK = [24, 34, 28, 255];
const KEYBOARD = {
  Enter: "OK", Escape: "BACK", Backspace: "DEL", Delete: "DEL", End: "OFF", ",": ".",
  ArrowUp: "UP", ArrowDown: "DOWN", ArrowLeft: "LEFT", ArrowRight: "RIGHT",
  q: "F1", w: "F2", e: "F3", r: "F4",
};

let drawn = "";

// The display chip's memory: a byte for each column of 8 pixels, the top one lowest.
export function drawDisplay(base64) {
  if (base64 === drawn) return;
  drawn = base64;
  const canvas = byId("display");
  const image = new ImageData(canvas.width, canvas.height);
  const strips = atob(base64);
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const isDark = (strips.charCodeAt((y >> 3) * image.width + x) >> (y & 7)) & 1;
      if (isDark) image.data.set(INK, 4 * (y * image.width + x));
    }
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
}

export function listenToKeys(press) {
  const buttons = new Map([...document.querySelectorAll("[data-key]")].map((key) => [key.dataset.key, key]));
  for (const [name, button] of buttons) button.onclick = () => press(name);

  // After a click, Enter is the calibrator's OK and not that button again.
  document.addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());

  document.addEventListener("keydown", (event) => {
    const isForThePage = event.target.matches(event.key === "Enter" ? "input, select, button" : "input, select");
    if (isForThePage || event.ctrlKey || event.metaKey || event.altKey) return;
    const name = KEYBOARD[event.key] ?? KEYBOARD[event.key.toLowerCase()] ?? event.key;
    const button = buttons.get(name);
    if (!button) return;
    event.preventDefault();
    // A held Enter must not answer the questions that follow.
    if (event.repeat && !event.key.startsWith("Arrow") && name !== "DEL") return;
    button.classList.add("down");
    setTimeout(() => button.classList.remove("down"), 120);
    press(name);
  });
}
