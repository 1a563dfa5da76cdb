// Talking to the simulator, and saying what it refused.

import { byId, setText } from "./dom.js";
import { word } from "./words.js";

let refusal = "";
let pending = Promise.resolve();

export function showProblem(problem) {
  setText(byId("message"), refusal || problem);
  byId("message").hidden = !(refusal || problem);
}

async function send(address, options) {
  const response = await fetch(address, options).catch(() => null);
  refusal = "";
  if (response?.ok) return response;
  if (response) refusal = (await response.json().catch(() => ({}))).error ?? response.statusText;
  return null;
}

// One after another, so that digits arrive in the order typed.
export function act(name, values = {}) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(values) };
  pending = pending.then(() => send(`do/${name}`, options));
}

export async function download(address) {
  const response = await send(address);
  if (!response) return;
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition").match(/filename="?([^";]+)/)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Takes the full-width digits and full stop of a Chinese keyboard, and a decimal comma that cannot mean thousands.
export function withNumber(field, use) {
  let typed = field.value.normalize("NFKC").trim().replace("−", "-").replace("。", ".");
  if (!/[1-9]\d{0,2},\d{3}$/.test(typed)) typed = typed.replace(",", ".");
  if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(typed)) {
    refusal = word("not a number", field.value);
    return;
  }
  use(Number(typed));
  document.activeElement.blur();
}
