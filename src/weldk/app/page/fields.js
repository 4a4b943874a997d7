// The form's fields, as the server describes them.
import { changed, find, findAll, form, make, option, state } from "./common.js";

const OF_THE_JOINT = ["joint", "weld", "crack", "load", "girder", "mesh"];
const sectionOf = (field) => field.key.split(".")[0];

function control(field) {
  if (field.kind === "flag") return make("input", { type: "checkbox" });
  if (!field.choices.length) return make("input", { placeholder: field.default, spellcheck: false, autocomplete: "off" });
  return make("select", {}, option("", `(${field.default || form.words.automatic})`), field.choices.map((choice) => option(choice)));
}

function row(field) {
  const input = control(field);
  input.dataset.key = field.key;
  const title = [field.key, field.help].filter(Boolean).join(": ");
  return make("label", { className: "field", title }, make("span", {}, `${field.label} ${field.symbol}`.trim()), input, make("small", {}, field.unit));
}

function section(fields) {
  const title = make("h2", {}, fields[0].section);
  const inView = fields.filter((field) => field.isInView);
  const others = fields.filter((field) => !field.isInView);
  // What differs from its default is never out of sight.
  const open = others.some((field) => ![undefined, "", field.default].includes(state.values[field.key]));
  const more = make("details", { open }, make("summary", {}, inView.length ? form.words.more : title), others.map(row));
  return make("section", {}, inView.length ? [title, ...inView.map(row)] : [], others.length ? more : null);
}

export function drawFields() {
  const family = state.values["joint.type"] || "gusset";
  const type = form.fields.find((field) => field.key === "joint.type");
  const used = form.fields.filter((field) => field !== type && field.families.includes(family));
  const sections = (names) => names.map((name) => used.filter((field) => sectionOf(field) === name)).filter((fields) => fields.length).map(section);
  find("#joint-fields").replaceChildren(...sections(OF_THE_JOINT));
  find("#life-fields").replaceChildren(...sections([...new Set(used.map(sectionOf))].filter((name) => !OF_THE_JOINT.includes(name))));
  find('[data-key="joint.type"]').replaceChildren(...type.choices.map((name) => option(name, form.words[name] ?? name)));
  find("#preset").replaceChildren(option(""), ...Object.keys(form.presets).map((name) => option(name)));
  for (const input of findAll("[data-key]")) {
    const text = input.dataset.key === type.key ? family : (state.values[input.dataset.key] ?? "");
    if (input.tagName === "SELECT" && ![...input.options].some(({ value }) => value === text)) input.append(option(text));
    if (input.type === "checkbox") input.checked = text === "true";
    else input.value = text;
  }
}

// Explains the error at its field, and says whether that is on this tab. With no error it clears the last.
export function explainAtField(error) {
  for (const old of findAll(".field .error")) old.remove();
  for (const old of findAll("[aria-invalid]")) old.removeAttribute("aria-invalid");
  const input = findAll("[data-key]").find(({ dataset }) => dataset.key === error?.key);
  if (!input) return false;
  input.setAttribute("aria-invalid", "true");
  input.parentElement.append(make("span", { className: "error", role: "alert" }, error.message));
  if (input.closest("details")) input.closest("details").open = true;
  return !input.closest("main").hidden;
}

export function takePreset(name) {
  const others = Object.entries(state.values).filter(([key]) => !/^(joint|weld)\./.test(key));
  state.values = { ...Object.fromEntries(others), ...form.presets[name] };
  drawFields();
  changed();
}

document.addEventListener("input", ({ target }) => {
  const key = target.dataset.key;
  if (!key) return;
  state.values[key] = target.type === "checkbox" ? (target.checked ? "true" : "") : target.value;
  if (["service.ranges", "service.counts", "service.upper_ranges"].includes(key)) {
    Object.assign(state, { origin: null, read: null, record: null }); // they are no longer the file's
  }
  if (key === "joint.type") drawFields();
  changed();
});
