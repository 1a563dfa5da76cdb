// Shows the simulator's view ten times a second, and sends it what the person does.

import { byId, html, option, rebuild, setText } from "./dom.js";
import { drawDisplay, listenToKeys } from "./instrument.js";
import { act, download, showProblem, withNumber } from "./link.js";
import { amount, drawWiring } from "./wiring.js";
import { language, switchLanguage, word } from "./words.js";

const REFRESH_MS = 80;
const RETRY_MS = 1000;
const DOCUMENTS = { pdf: "PDF", "raw-pdf": "raw record", xlsx: "Excel", csv: "CSV", dcc: "DCC" };

const choices = await (await fetch("choices")).json();
let view;

const button = (text, onclick, attributes = {}) => html("button", { onclick, ...attributes }, text);
const signed = (value) => (value < 0 ? "−" : "+") + Math.abs(value).toFixed(3);

function translate() {
  document.documentElement.lang = language === "zh" ? "zh-CN" : "en";
  document.title = `fieldcal · ${word("title")}`;
  for (const node of document.querySelectorAll("[data-word]")) node.textContent = word(node.dataset.word);
  const labels = { display: "screen", wiring: "wiring", speeds: "speed", elapsed: "elapsed", fault: "faults",
    "heat-setting": "setting", "signal-value": "signals", "signal-input": "input" };
  for (const [id, name] of Object.entries(labels)) byId(id).ariaLabel = word(name);
  byId("elapsed").title = word("elapsed");
  byId("language").textContent = word("other language");
  const fillList = (list, names, text) => list.replaceChildren(...names.map((one) => option(one, text(one), list.value)));
  fillList(byId("fault"), choices.faults, word);
  fillList(byId("signal-input"), choices.inputs, (unit) => word("on input", word(unit)));
}

function showToolbar() {
  const chosen = view.next_task ?? view.task;
  const own = [...new Set([...view.tasks, chosen])].filter((name) => !choices.examples.includes(name));
  rebuild(byId("example"), [chosen, own], () => [
    ...choices.examples.map((name) => option(name, word(name), chosen)),
    ...(own.length ? [html("optgroup", { label: word("own tasks") }, ...own.map((name) => option(name, name, chosen)))] : []),
  ]);
  rebuild(byId("speeds"), view.speed, () =>
    choices.speeds.map((speed) =>
      button(speed === "max" ? word(speed) : `×${speed}`, () => act("set_speed", { speed }), {
        "aria-pressed": speed === view.speed,
      }),
    ),
  );
  const twoDigits = (seconds) => String(Math.floor(seconds) % 60).padStart(2, "0");
  setText(byId("elapsed"), `${Math.floor(view.seconds / 3600)}:${twoDigits(view.seconds / 60)}:${twoDigits(view.seconds)}`);
  setText(byId("operator"), word(view.operator ? "hand back" : "take over"));
  byId("operator").ariaPressed = view.operator;
  byId("obey").disabled = view.operator;
  const turn = word(view.operator ? "operator's turn" : "your turn");
  setText(byId("status"), view.next_task ? word("unfinished", view.task, view.next_task) : turn);
  byId("status").classList.toggle("urgent", Boolean(view.next_task));
}

function showHeat() {
  const { kind, setting } = view.heat;
  byId("heat-controls").hidden = view.is_sourced;
  rebuild(byId("heat-kind"), kind, () =>
    [...(kind ? [] : [""]), ...choices.heat_sources].map((one) => option(one, word(one || "room air"), kind)),
  );
  const reference = kind ? view.reference : view.references[0];
  rebuild(byId("reference"), [view.references, reference], () =>
    [...view.references, ""].map((one) => option(one, one || word("none"), reference)),
  );
  byId("heat-setting").placeholder = setting ?? "";
  for (const control of byId("heat-form").elements) control.disabled = !kind || kind === "cell";
}

function showControllers() {
  const live = (name, tag = "span", attributes = {}) => html(tag, { "data-live": name, ...attributes });
  const rows = ({ id, line, has_cable }) => [
    html("tr", {},
      html("td", {}, id),
      live("control", "td"),
      live("setting", "td"),
      html("td", {}, live("reading", "span", { class: "lcd" })),
      live("truth", "td"),
      html("td", {},
        button(word(has_cable ? "unplug" : "plug in"), () => act("cable_to", { heat_source: has_cable ? null : id })),
      ),
    ),
    html("tr", { class: "traffic" },
      html("td", { colspan: 6, class: "note" },
        html("div", {}, line),
        html("div", {}, word("heard"), live("heard", "code")),
        html("div", {}, word("said"), live("said", "code")),
      ),
    ),
  ];
  const table = byId("controllers");
  byId("controllers-card").hidden = !view.controllers.length;
  rebuild(table, view.controllers.map(({ id, line, has_cable }) => [id, line, has_cable]), () =>
    view.controllers.flatMap(rows),
  );
  view.controllers.forEach(({ is_on, setting, reading, celsius, heard, said }, index) => {
    const texts = { control: word(is_on ? "on" : "off"), setting, reading, truth: amount(["°C", celsius], 3), heard, said };
    for (const [name, text] of Object.entries(texts)) {
      setText(table.querySelectorAll(`[data-live="${name}"]`)[index], text || "—");
    }
  });
}

function showUnits() {
  const row = ({ tag, range, output, is_connected, errors }) =>
    html("tr", {},
      html("td", {}, tag),
      html("td", {}, `${range.join(" … ")} °C`),
      html("td", {}, html("span", { class: "lcd" })),
      html("td", {}, `${errors.map(signed).join(" / ")} °C`),
      html("td", {},
        view.is_sourced || output !== "display"
          ? button(word(is_connected ? "disconnect" : "connect"), () => act("connect", { tag: is_connected ? null : tag }))
          : "",
        button(word("trim"), () => act("trim", { tag })),
      ),
    );
  rebuild(byId("units"), view.units.map((unit) => ({ ...unit, shows: null })), () => view.units.map(row));
  byId("units").querySelectorAll(".lcd").forEach((lcd, index) => {
    const { shows, shows_in } = view.units[index];
    setText(lcd, `${shows} ${shows_in}`);
  });
}

function showTransmitters() {
  const units = view.units.filter((unit) => unit.kind);
  const choose = (tag) => (event) => {
    act("choose_transmitter", { tag, kind: event.target.value });
    if (event.target.matches(":hover")) event.target.blur();
  };
  const controls = ({ tag, kind }) =>
    html("div", { class: "controls" },
      html("label", {},
        html("span", {}, word("kind of", tag)),
        html("select", { onchange: choose(tag) }, ...choices.transmitters.map((one) => option(one, word(one), kind))),
      ),
      kind === "pulsed-excitation" ? button(word("make steady"), () => act("make_steady", { tag })) : "",
      html("span", { class: "note" }),
    );
  // The notes change by themselves, which must not close an open list.
  rebuild(byId("transmitters"), units.map(({ tag, kind }) => [tag, kind]), () => units.map(controls));
  byId("transmitters").querySelectorAll(".note").forEach((note, index) => {
    const { kind, is_pulsing, is_bursting } = units[index];
    const states = {
      "pulsed-excitation": is_pulsing ? "is pulsing" : "is steady",
      bursting: is_bursting ? "burst on" : "burst off",
    };
    setText(note, word(states[kind] ?? ""));
  });
}

function showFaultsAndSignals() {
  const chip = (text, action, values) => button(text, () => act(action, values), { title: word("remove") });
  rebuild(byId("active-faults"), view.faults, () =>
    view.faults.map((name) => chip(word(name), "set_fault", { name, present: false })),
  );
  rebuild(byId("active-signals"), view.signals, () =>
    Object.entries(view.signals).map(([unit, value]) =>
      chip(value === null ? word("source to", word(unit)) : `${value} ${word(unit)}`, "remove_signal", { unit }),
    ),
  );
  setText(byId("source"), word("source gives", view.source ? amount(view.source) : word("source off")));
}

function showRecords() {
  const downloads = (name) =>
    Object.entries(DOCUMENTS).map(([kind, label]) =>
      button(word(label), () => download(`records/${encodeURIComponent(name)}/${kind}/${language}`), {
        class: kind === "pdf" ? "primary" : "",
      }),
    );
  const row = ({ name, tags, finished, problem }) =>
    problem
      ? html("tr", {}, html("td", { colspan: 2 }, problem), html("td"))
      : html("tr", {}, html("td", {}, tags.join(", ")), html("td", {}, finished), html("td", {}, ...downloads(name)));
  byId("no-records").hidden = view.records.length > 0;
  rebuild(byId("records"), view.records, () => view.records.map(row));
}

function show() {
  drawDisplay(view.pixels);
  showToolbar();
  setText(byId("room"), word("room", view.room.celsius, view.room.humidity));
  const drawing = drawWiring(view);
  rebuild(byId("wiring"), drawing.map((part) => part.outerHTML), () => drawing);
  showHeat();
  showControllers();
  showUnits();
  showTransmitters();
  showFaultsAndSignals();
  showRecords();
}

async function refresh() {
  const response = await fetch("view").catch(() => null);
  const latest = response?.ok && (await response.json().catch(() => null));
  setTimeout(refresh, latest && !document.hidden ? REFRESH_MS : RETRY_MS);
  document.body.classList.toggle("offline", !latest);
  showProblem(latest ? latest.problem : word("offline"));
  if (latest) {
    view = latest;
    show();
  }
}

function listen() {
  listenToKeys((key) => act("press", { key }));
  byId("language").onclick = () => {
    switchLanguage();
    translate();
  };
  byId("example").onchange = (event) => act("choose", { name: event.target.value });
  byId("operator").onclick = () => act(view.operator ? "hand_back" : "take_over");
  byId("obey").onclick = () => act("obey_screen");
  byId("power").onclick = () => act("cut_power");
  byId("heat-kind").onchange = byId("reference").onchange = () => {
    const kind = byId("heat-kind").value;
    if (kind) act("place_sensors", { kind, reference: byId("reference").value });
  };
  byId("heat-form").onsubmit = (event) => {
    event.preventDefault();
    withNumber(byId("heat-setting"), (celsius) => {
      act("set_heat", { celsius });
      event.target.reset();
    });
  };
  byId("inject").onclick = () => act("set_fault", { name: byId("fault").value, present: true });
  const applySignal = (value) => act("apply_signal", { unit: byId("signal-input").value, value });
  byId("loop-back").onclick = () => applySignal(null);
  byId("signal-form").onsubmit = (event) => {
    event.preventDefault();
    withNumber(byId("signal-value"), applySignal);
  };
  // A list that was worked by mouse gives the keyboard back to the calibrator.
  for (const list of document.querySelectorAll("select")) {
    list.addEventListener("change", () => list.matches(":hover") && list.blur());
  }
}

byId("port").textContent = choices.port;
translate();
listen();
refresh();
