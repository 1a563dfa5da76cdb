// A drawing of what is wired to what, with the true value on each lead.

import { svg } from "./dom.js";
import { word } from "./words.js";

const FILLS = [[-5, "#a9cdf7"], [45, "#c4e8f2"], [150, "#ffe7ad"], [450, "#ffc994"], [Infinity, "#ffa585"]];

const text = (x, y, style, words) => svg("text", { x, y, class: style }, words);
const path = (style, d) => svg("path", { class: style, d });
const box = (x, y, width, height, style, rx = 8) => svg("rect", { x, y, width, height, rx, class: style });
const shortened = (words, most) => ([...words].length > most ? `${[...words].slice(0, most - 1).join("")}…` : words);

export const amount = ([unit, value], decimals = 4) => `${value.toFixed(decimals)} ${word(unit)}`;

function calibrator(jacks) {
  return [
    box(14, 14, 132, 168, "calibrator", 16),
    text(80, 36, "light tag", "fieldcal"),
    ...jacks.flatMap(([y, name]) => [
      text(26, y + 4, "light start", word(name)),
      svg("circle", { cx: 130, cy: y - 7, r: 5, class: "jack plus" }),
      svg("circle", { cx: 130, cy: y + 7, r: 5, class: "jack minus" }),
    ]),
  ];
}

function leads(y, to, isConnected, label) {
  return [
    path(isConnected ? "plus" : "open", `M130 ${y - 7}H${to}`),
    path(isConnected ? "minus" : "open", `M130 ${y + 7}H${to}`),
    text((150 + to) / 2, y - 14, isConnected ? "value" : "faint", isConnected ? label : word("not connected")),
  ];
}

const outputOf = (unit) => word(unit.output) + (unit.has_hart && unit.output !== "hart" ? " + HART" : "");
const loopSupply = (view, x, y) => (view.loop_supply ? [text(x, y, "faint", word("loop supply"))] : []);

function sourced(view) {
  const unit = view.units.find((one) => one.is_connected) ?? view.units[0];
  const hasOutput = unit.output !== "display";
  return [
    ...calibrator([[72, "source"], [146, "input"]]),
    ...leads(72, 450, unit.is_connected, view.source ? amount(view.source) : word("source off")),
    ...(hasOutput ? leads(146, 450, unit.is_connected, `${unit.shows} ${unit.shows_in}`) : []),
    box(450, 40, 190, 136, "box", 14),
    text(545, 92, "tag large", shortened(unit.tag, 12)),
    text(545, 114, "faint", `${unit.sensor}, ${unit.range.join(" … ")} °C`),
    text(545, 132, "faint", outputOf(unit)),
    ...loopSupply(view, 300, 172),
  ];
}

function heatSource({ kind, setting, celsius }) {
  if (!kind) return [text(600, 120, "value large", amount(["°C", celsius], 3)), text(600, 140, "faint", word("room air"))];
  const fill = FILLS.find(([upTo]) => celsius <= upTo)[1];
  const state = setting === null ? word("off") : word("set to", setting);
  return [
    box(496, 52, 208, 132, "vessel", 10),
    svg("rect", { x: 504, y: 68, width: 192, height: 108, rx: 6, fill }),
    text(628, 112, "tag", word(kind)),
    text(628, 135, "value large", amount(["°C", celsius], 3)),
    text(628, 156, "", state),
  ];
}

function heated(view) {
  const unit = view.units.find((one) => one.is_connected) ?? view.units[0];
  const others = view.units.length - 1;
  const hasOutput = unit.output !== "display";
  const depth = view.heat.kind ? 160 : 44;
  const reference = view.probe ? `${shortened(view.reference, 16)}: ${amount(view.probe, 5)}` : word("not connected");
  return [
    ...heatSource(view.heat),
    ...calibrator([[66, "reference"], [140, "input"]]),
    path(view.probe ? "probe" : "open", "M130 59H176V30H546V40"),
    path(view.probe ? "probe" : "open", "M130 73H182V36H546"),
    ...(view.probe ? [path("probe stem", `M546 34V${depth}`)] : []),
    text(350, 22, view.probe ? "value" : "faint", reference),
    ...(hasOutput ? leads(140, 290, unit.is_connected, `${unit.shows} ${unit.shows_in}`) : []),
    ...loopSupply(view, 220, 166),
    path("lead", `M450 110H472V46H522`),
    path("lead stem", `M522 46V${depth + 4}`),
    ...(others ? [box(298, 78, 160, 90, "box", 12)] : []),
    box(290, 86, 160, 90, "box", 12),
    text(370, 116, "tag large", shortened(unit.tag, 10)),
    hasOutput ? text(370, 140, "faint", outputOf(unit)) : text(370, 142, "value large", `${unit.shows} °C`),
    ...(others ? [text(370, 164, "faint", word("and more", others))] : []),
  ];
}

export const drawWiring = (view) => (view.is_sourced ? sourced(view) : heated(view));
