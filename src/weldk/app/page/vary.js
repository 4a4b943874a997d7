// Which one or two dimensions vary, and what is shown against them.
import { changed, find, form, make, option, state } from "./common.js";

const OUTPUTS = { instant: "instant", k: "k", life: "lifeOutput" }; // and their words

function bound(word, holder, name, input) {
  Object.assign(input, { name, value: holder[name] });
  input.oninput = () => {
    holder[name] = input.value;
    if (name === "key") {
      const now = Number(state.values[input.value]);
      Object.assign(holder, now ? { low: `${+(0.75 * now).toPrecision(3)}`, high: `${+(1.25 * now).toPrecision(3)}` } : { low: "", high: "" });
      drawVary();
    }
    changed();
  };
  return make("label", { className: "field" }, make("span", {}, form.words[word]), input);
}

function span(holder, index) {
  const family = state.values["joint.type"] || "gusset";
  const fields = form.fields.filter((field) => field.kind === "number" && field.unit && field.families.includes(family));
  const groups = [...new Set(fields.map((field) => field.section))].map((label) =>
    make("optgroup", { label }, fields.filter((field) => field.section === label).map((field) => option(field.key, `${field.label} [${field.unit}]`))),
  );
  const key = bound(index ? "second" : "first", holder, "key", make("select", {}, index ? option("", form.words.none) : null, groups));
  const ends = holder.key ? [bound("from", holder, "low", make("input")), bound("to", holder, "high", make("input")), bound("points", holder, "points", make("input"))] : [];
  return make("section", { id: `span-${index}` }, key, ends);
}

export function drawVary() {
  const outputs = make("select", {}, Object.entries(OUTPUTS).map(([output, word]) => option(output, form.words[word])));
  find("#vary-fields").replaceChildren(bound("show", state.vary, "output", outputs), ...state.vary.spans.map(span));
}
