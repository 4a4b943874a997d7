// The sketch, K and the life that follow the typing.
import { ask, find, form, make, question, state, warningList } from "./common.js";
import { explainAtField } from "./fields.js";
import { drawSketch } from "./sketch.js";

let latest = 0;
let isAsking = false;

const fill = (card, ...lines) => find(`#${card} div`).replaceChildren(...lines);
const note = (text) => make("p", { className: "note" }, text);
const figure = (place, value, after) => make("p", {}, place && make("span", { className: "place" }, place), make("b", {}, value), ` ${after}`);

function showK({ k, refusal }) {
  const places = [form.words.deepest, form.words.surface];
  fill("instant-k", ...(k?.map(({ value, error }, i) => figure(places[i], value, `± ${error} MPa√m`)) ?? [note(refusal ?? form.words.noCrack)]));
}

function showLife({ cycles, years, ending }) {
  const { words } = form;
  const lines = cycles ? [figure("", cycles, words.cycles), years && figure("", years, words.years)] : [figure("", words.noFailure, "")];
  fill("instant-life", ...lines.filter(Boolean), note(ending));
}

function showWarnings(warnings) {
  find("#live-warnings").replaceChildren(...warningList([...new Set(warnings)]).children);
}

async function update(turn) {
  let answer;
  try {
    answer = await ask("live", question());
  } catch (error) {
    if (turn !== latest) return;
    find("#trouble").textContent = explainAtField(error) ? "" : error.message;
    find("#sketch").classList.add("stale");
    fill("instant-k", "–");
    fill("instant-life", "–");
    return showWarnings([]);
  }
  if (turn !== latest) return;
  explainAtField(null);
  find("#trouble").textContent = "";
  drawSketch(find("#sketch"), answer.sketch);
  showK(answer);
  const unread = state.record?.error && new Error(form.words.unread);
  const life = unread || (await ask("live-life", question()).catch((error) => error));
  if (turn !== latest) return;
  if (life instanceof Error) fill("instant-life", note(life.message));
  else showLife(life);
  showWarnings([...(answer.warnings ?? []), ...(life.warnings ?? [])]);
}

// One question at a time, and always the newest last.
export async function follow() {
  latest += 1;
  find(".cards").setAttribute("aria-busy", "true");
  if (isAsking) return;
  isAsking = true;
  try {
    for (let turn = 0; turn !== latest; ) await update((turn = latest));
  } finally {
    isAsking = false;
    find(".cards").setAttribute("aria-busy", "false");
  }
}
