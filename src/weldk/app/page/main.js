// Starts the page, and holds its header.
import { ask, changed, find, findAll, form, keep, make, question, state, upload } from "./common.js";
import { drawFields, takePreset } from "./fields.js";
import { markOutdated, resume, start } from "./jobs.js";
import { follow } from "./live.js";
import { drawRecord, read, takeFiles } from "./record.js";
import { drawVary } from "./vary.js";

const FIRST_CRACK = { "crack.depth": "2", "crack.half_length": "8", "load.tension": "80" };

const told = (action) => async (...given) => {
  try {
    await action(...given);
  } catch (error) {
    find("#trouble").textContent = error.message;
  }
};

function showTab(tab) {
  state.tab = tab;
  keep();
  for (const page of findAll("[data-page]")) page.hidden = page.dataset.page !== tab;
  for (const button of findAll("[data-tab]")) button.setAttribute("aria-current", button.dataset.tab === tab);
  drawVary();
  follow();
}

async function draw() {
  Object.assign(form, await ask("form"));
  state.values ??= { ...form.presets.T25L4, ...FIRST_CRACK };
  document.documentElement.lang = find("#language").value = state.language;
  for (const element of findAll("[data-word]")) element.textContent = form.words[element.dataset.word];
  for (const element of findAll("[data-hint]")) element.title = form.words[element.dataset.hint];
  drawFields();
  drawRecord();
  showTab(state.tab);
  Object.keys(state.jobs).forEach(resume);
}

async function openCase(files) {
  Object.assign(state, await ask("open", await upload(files)), { record: null });
  drawFields();
  drawRecord();
  changed();
}

async function saveCase() {
  const href = URL.createObjectURL(new Blob([await ask("save", { ...question(), sweep: state.sweep })]));
  make("a", { href, download: `${state.values.name || "case"}.toml` }).click();
  URL.revokeObjectURL(href);
}

function choosesFiles(button, input, take) {
  button.onclick = () => input.click();
  input.onchange = told(async () => {
    const files = [...input.files];
    input.value = ""; // so that the same file can be chosen again
    if (files.length) await take(files);
  });
}

for (const button of findAll("[data-tab]")) button.onclick = () => showTab(button.dataset.tab);
for (const button of findAll("[data-task]")) button.onclick = () => start(button.closest("main").dataset.page, button.dataset.task);
choosesFiles(find("#open"), find("#case-files"), openCase);
choosesFiles(find("#drop"), find("#record-files"), takeFiles);
find("#save").onclick = told(saveCase);
find("#preset").onchange = ({ target }) => target.value && takePreset(target.value);
find("#language").onchange = told(async ({ target }) => {
  state.language = target.value;
  await draw();
  if (state.record?.error) await read();
});
document.ondragover = (event) => event.preventDefault();
document.ondrop = told(async (event) => {
  event.preventDefault();
  const files = [...event.dataTransfer.files];
  if (files.some(({ name }) => name.toLowerCase().endsWith(".toml"))) return openCase(files);
  if (!files.length) return;
  showTab("life");
  await takeFiles(files);
});
document.addEventListener("case-changed", () => {
  if (!state.record) drawRecord();
  markOutdated();
  follow();
});
told(draw)();
