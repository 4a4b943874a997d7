// A record or a histogram: send it, show what was read, and let the user settle a doubt.
import { ask, changed, find, form, keep, make, option, question, state, tableOf, upload, warningList } from "./common.js";
import { drawFields } from "./fields.js";

const ROLES = { history: ["stress", "time", "back"], histogram: ["range", "amplitude", "count"] };
const UNITS = { time: ["s", "ms", "min", "h"], count: ["1", "1e3"] };
const STRESS_UNITS = ["MPa", "με", "mm/mm", "%", "ksi", "Pa"];
const OTHERS = {
  history: { scale: null, days: null, "read.rate": null, "read.dropouts": ["skip", "keep"] },
  histogram: { scale: null, days: null },
};
const OF_ANY_TABLE = { "read.decimal": [".", ","], "read.encoding": null, "read.table": null };
let latest = 0;

function dropService() {
  state.values = Object.fromEntries(Object.entries(state.values).filter(([key]) => !key.startsWith("service.")));
  Object.assign(state, { origin: null, read: null });
}

function setting(key, label, flag, choices) {
  const input = choices ? make("select", {}, option("", form.words.automatic), choices) : make("input");
  Object.assign(input, { name: key, value: state.record.options[key] ?? "" });
  input.onchange = () => {
    state.record.options[key] = input.value;
    read();
  };
  return make("label", { className: "field" }, make("span", {}, label, " ", make("small", {}, flag)), input);
}

function settings() {
  const [{ kind, headings }, { words }] = [state.record, form];
  const ofRoles = ROLES[kind].flatMap((role) => [
    setting(`read.columns.${role}`, `${words[role]}: ${words.column}`, `--column ${role}`, headings.map((text, i) => option(i + 1, `${i + 1}: ${text}`))),
    setting(`read.units.${role}`, `${words[role]}: ${words.unit}`, `--unit ${role}`, (UNITS[role] ?? STRESS_UNITS).map((unit) => option(unit))),
  ]);
  const others = Object.entries({ ...OTHERS[kind], ...OF_ANY_TABLE }).map(([key, choices]) => {
    const name = key.split(".").pop();
    return setting(key, words[name], `--${name}`, choices?.map((choice) => option(choice)));
  });
  return make("details", { open: Boolean(state.record.error) }, make("summary", {}, words.settle), make("div", { className: "options" }, ofRoles, others));
}

export function drawRecord() {
  const [{ record, read: found }, { words }, parts] = [state, form, []];
  const remove = make("button", { id: "remove" }, words.remove);
  remove.onclick = () => {
    latest += 1;
    state.record = null;
    dropService();
    redraw();
  };
  if (record) {
    const kind = make("select", { name: "kind" }, Object.keys(ROLES).map((name) => option(name, words[name])));
    kind.value = record.kind;
    kind.onchange = () => {
      Object.assign(record, { kind: kind.value, options: {} });
      read();
    };
    parts.push(make("p", { className: "actions" }, make("b", {}, record.names.join(", ")), make("label", {}, `${words.kind} `, kind), remove));
    parts.push(make("p", { className: "error", role: "alert" }, record.error));
  } else if (state.values["service.ranges"]) {
    parts.push(make("p", { className: "actions" }, remove));
  }
  if (found) parts.push(...found.tables.map(tableOf), warningList(found.warnings));
  find("#record").replaceChildren(...parts, ...(record ? [settings()] : []));
}

function redraw() {
  drawFields();
  drawRecord();
  changed();
}

export async function read() {
  const [{ record }, turn] = [state, (latest += 1)];
  const asked = { ...question(), upload: record.upload, kind: record.kind, options: record.options };
  if (record.options["read.columns.back"]) delete asked.values["load.bending"]; // the gauges give it
  record.error = form.words.unread; // until it is, no life may be computed without it
  keep();
  const { headings } = await ask("headings", asked).catch(() => record);
  const answer = await ask("record", asked).catch((error) => error);
  if (turn !== latest) return;
  dropService();
  Object.assign(record, { headings, error: answer instanceof Error ? answer.message : null });
  if (!record.error) Object.assign(state, { values: { ...state.values, ...answer.values }, origin: answer.origin, read: answer.read });
  redraw();
}

export async function takeFiles(files) {
  find("#record").replaceChildren(make("progress"));
  try {
    const sent = await upload(files);
    state.record = { ...sent, kind: (await ask("kind", { upload: sent.upload })).kind, options: {}, headings: [] };
  } catch (error) {
    drawRecord();
    throw error;
  }
  await read();
}
