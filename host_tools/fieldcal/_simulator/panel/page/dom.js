// Building the page. Users' text only ever becomes text nodes.

export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = value;
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export const html = (name, attributes = {}, ...children) =>
  filled(document.createElement(name), attributes, children);

export const svg = (name, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

const builtFrom = new WeakMap();

// Only when `facts` have changed, so that no button vanishes under the pointer and no open list shuts.
export function rebuild(node, facts, children) {
  const key = document.documentElement.lang + JSON.stringify(facts);
  if (builtFrom.get(node) === key) return;
  builtFrom.set(node, key);
  node.replaceChildren(...children());
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const option = (value, text, chosen) =>
  html("option", value === chosen ? { value, selected: "" } : { value }, text);
