// Analyses that run on the server: their progress, Cancel, and their results. Each tab has one.
import { ask, find, findAll, form, keep, make, question, state, tableOf, warningList } from "./common.js";
import { explainAtField } from "./fields.js";
import { sceneFigure } from "./scene.js";

const POLL_MS = 250;
const WIDE = ["crack_surface.png", "crack_sizes.png"];
const holderOf = (tab) => find(`[data-result="${tab}"]`);

function questionOf(tab) {
  return tab === "vary" ? { ...question(), spans: state.vary.spans.filter(({ key }) => key), output: state.vary.output } : question();
}

// The K of a joint does not depend on what only a life needs.
function inputsOf(tab) {
  const { values, spans, output } = questionOf(tab);
  const entries = Object.entries(values).filter(([key]) => tab !== "joint" || !/^(service|law|risk|fracture)\.|^growth\.(?!yield)/.test(key));
  return JSON.stringify([entries, spans, output]);
}

export function markOutdated() {
  for (const [tab, job] of Object.entries(state.jobs)) {
    const banner = holderOf(tab).querySelector(".outdated");
    if (banner) banner.hidden = job.inputs === inputsOf(tab);
  }
}

function setBusy(tab, isBusy) {
  for (const button of findAll(`[data-page="${tab}"] [data-task]`)) button.disabled = isBusy;
}

function end(tab, line) {
  delete state.jobs[tab];
  keep();
  setBusy(tab, false);
  holderOf(tab).replaceChildren(line);
}

function fail(tab, error) {
  explainAtField(error);
  end(tab, make("p", { className: "error", role: "alert" }, error.message));
}

function show(tab, name, { verdict, warnings, assumed, scenes, pictures, tables }) {
  const saved = (file) => `/api/jobs/${name}/saved/${file}`;
  const link = (file, word) => make("a", { href: saved(file), download: file }, form.words[word]);
  const picture = (file) => make("figure", { className: WIDE.includes(file) ? "wide" : "" }, make("img", { src: saved(file), alt: file }));
  const parts = [
    make("p", { className: "outdated", role: "status" }, form.words.outdated),
    make("p", { className: "actions" }, link("report.html", "report"), link("tables.zip", "tables")),
    verdict && make("div", { className: `verdict ${verdict.kind}` }, verdict.words.map((text) => make("p", {}, text))),
    warningList(warnings),
  ];
  const defaults = assumed.map((text) => make("p", { className: "assumed" }, text));
  const [figures, numbers] = [make("div", { className: "figures" }, scenes.map(sceneFigure), pictures.slice(0, scenes.length ? 1 : 99).map(picture)), tables.map(tableOf)];
  if (scenes.length) figures.append(make("div", {}, numbers.splice(1, 1)));
  holderOf(tab).replaceChildren(...parts.filter(Boolean), ...(tab === "life" && !verdict ? [...numbers, figures] : [figures, ...numbers]), ...defaults);
  setBusy(tab, false);
  markOutdated();
}

async function watch(tab, job, isNew) {
  const progress = make("span", { role: "status" }, form.words.starting);
  const cancel = make("button", { className: "cancel" }, form.words.cancel);
  cancel.onclick = () => {
    end(tab, make("p", { className: "note", role: "status" }, form.words.cancelled));
    ask(`jobs/${job.name}/cancel`, {}).catch(() => {}); // a server that has gone has ended it
  };
  holderOf(tab).replaceChildren(make("p", { className: "actions" }, make("progress"), cancel, progress));
  setBusy(tab, true);
  while (state.jobs[tab] === job) {
    const answer = await ask(`jobs/${job.name}`).catch((error) => error);
    if (state.jobs[tab] !== job) return;
    if (answer instanceof Error) return fail(tab, answer);
    if (answer.progress === undefined && job.language !== state.language) return resume(tab);
    if (answer.progress === undefined) {
      show(tab, job.name, answer);
      return isNew && holderOf(tab).scrollIntoView({ block: "start", behavior: "smooth" });
    }
    progress.textContent = answer.progress || form.words.starting;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

export async function start(tab, task) {
  const { language } = state;
  const inputs = inputsOf(tab);
  setBusy(tab, true);
  try {
    if (tab !== "joint" && state.record?.error) throw new Error(form.words.unread);
    state.jobs[tab] = { name: (await ask(`tasks/${task}`, questionOf(tab))).job, inputs, language };
  } catch (error) {
    return fail(tab, error);
  }
  keep();
  watch(tab, state.jobs[tab], true);
}

// After a reload, or in another language.
export async function resume(tab) {
  const [job, { language }] = [state.jobs[tab], state];
  const answer = await ask(`jobs/${job.name}/language`, {}).catch((error) => error);
  if (state.jobs[tab] !== job) return;
  if (answer instanceof Error) return fail(tab, answer);
  state.jobs[tab] = { ...job, name: answer.job, language: answer.job === job.name ? job.language : language };
  keep();
  watch(tab, state.jobs[tab], false);
}
