// The page's state, which a reload keeps, and what every part needs. Text is only ever set as text.

const STORED = "weldk";
const FORMAT = 1;
const FRESH = {
  format: FORMAT,
  language: navigator.language.startsWith("ja") ? "ja" : "en",
  tab: "joint",
  values: null, // what is typed, by key
  origin: null, // the server's name for what was read of the service
  read: null,
  record: null, // the files that were dropped, and how they are to be read
  sweep: null, // of an opened case, kept for saving
  vary: { spans: [{ key: "joint.gusset_length", low: "100", high: "1000", points: "10" }, { key: "", low: "", high: "", points: "3" }], output: "instant" },
  jobs: {}, // by tab
};

function restored() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORED));
    return stored?.format === FORMAT ? stored : {};
  } catch {
    return {};
  }
}

export const state = { ...FRESH, ...restored() };
export const form = { fields: [], presets: {}, words: {} };

export function keep() {
  try {
    localStorage.setItem(STORED, JSON.stringify(state));
  } catch {
    // With storage switched off, the page works until it is closed.
  }
}

export const find = (selector) => document.querySelector(selector);
export const findAll = (selector) => [...document.querySelectorAll(selector)];

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const option = (value, text = value) => make("option", { value }, text);
export const warningList = (warnings) => make("ul", { className: "warnings" }, warnings.map((text) => make("li", {}, text)));

export function tableOf({ title, header, numeric, rows }) {
  const line = (tag, cells) => make("tr", {}, cells.map((cell, i) => make(tag, { className: numeric[i] ? "number" : "" }, cell)));
  return make("table", {}, make("caption", {}, title), line("th", header), rows.map((row) => line("td", row)));
}

// A refusal is thrown as an error that may have the `key` of a field.
export async function ask(path, body) {
  const isJson = body && !(body instanceof FormData);
  const headers = { "X-Weldk": "1", ...(isJson && { "Content-Type": "application/json" }) };
  const request = { method: body ? "POST" : "GET", headers, body: isJson ? JSON.stringify(body) : body };
  const response = await fetch(`/api/${path}?lang=${state.language}`, request).catch(() => {
    throw new Error(form.words.lost);
  });
  const answer = response.headers.get("Content-Type").includes("json") ? await response.json() : await response.text();
  if (!response.ok || answer.error) {
    throw Object.assign(new Error(answer.error ?? `${response.status} ${response.statusText}`), { key: answer.key });
  }
  return answer;
}

export function upload(files) {
  const data = new FormData();
  for (const file of files) data.append("files", file);
  return ask("uploads", data);
}

// The case as the server takes it. Fields of other families stay typed, and are left out.
export function question() {
  const family = state.values["joint.type"] || "gusset";
  const unused = new Set(form.fields.filter((field) => !field.families.includes(family)).map((field) => field.key));
  const values = Object.fromEntries(Object.entries(state.values).filter(([key, text]) => text.trim() && !unused.has(key)).sort());
  return { values, origin: state.origin };
}

export function changed() {
  keep();
  document.dispatchEvent(new Event("case-changed"));
}
