import { Exploration } from "../../src/explore/exploration.js";
import type { ExplorerData, Fixed } from "../../src/explore/explorer-data.js";
import { shownLevels } from "../../src/tree/labels.js";
import { button, html, setEnabled } from "../shared/element.js";
import { viewRoot } from "../shared/view-root.js";
import { distributionFigure } from "./distribution.js";
import { figures } from "./figures.js";
import { levelRows } from "./level-rows.js";

/** Sorting an output takes longer than a click should, so the first few are sorted while the user reads. */
const OUTPUTS_PREPARED = 12;
const PAUSE_MS = 50;

function prepareOutputs(exploration: Exploration, next: number): void {
  if (next >= Math.min(exploration.data.outputs.length, OUTPUTS_PREPARED)) return;
  setTimeout(() => {
    exploration.reference(next);
    prepareOutputs(exploration, next + 1);
  }, PAUSE_MS);
}

/** A page that is not secure has no clipboard, and there the user copies the selected text. */
async function copy(code: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(code.textContent);
    return "Copied.";
  } catch {
    getSelection()?.selectAllChildren(code);
    return "Selected: now copy it.";
  }
}

/** The tree explorer. */
export function explorerView(data: ExplorerData): HTMLElement {
  const exploration = new Exploration(data);
  let output = 0;
  let fixed = data.start;
  /** Where the user last was on the path, which begins at the full tree. */
  let step = 0;
  const path = (): readonly Fixed[] => [exploration.nothingFixed, ...data.outputs[output].path];

  const menu = html("select", {}, ...data.outputs.map(({ label }, i) => html("option", { value: i }, label)));
  menu.addEventListener("change", () => showOutput(Number(menu.value)));
  const rows = levelRows(shownLevels(data.levels), (level, branch) => show(fixed.with(level, branch)));
  const isOnPath = (): boolean => path()[step].join() === fixed.join();
  const back = button("‹ Back", () => show(path()[isOnPath() ? step - 1 : step]));
  const forward = button("Next ›", () => show(path()[step + 1]));
  const freeAll = button("Free all", () => show(exploration.nothingFixed));
  const place = html("span", { class: "qt-place" });
  const picture = html("div");
  const numbers = html("div", { class: "qt-figures", "aria-live": "polite" });
  const code = html("code");
  const copied = html("span", { class: "qt-quiet", role: "status" });
  const notes = html("p", { class: "qt-quiet" });

  function show(subtree: Fixed): void {
    fixed = subtree;
    const reached = path().findIndex((point) => point.join() === fixed.join());
    if (reached >= 0) step = reached;
    const measured = exploration.measure(output, fixed);
    rows.showFixed(fixed);
    picture.replaceChildren(distributionFigure(measured, data.outputs[output].label));
    numbers.replaceChildren(...figures(exploration, measured));
    code.textContent = exploration.code(fixed);
    copied.textContent = "";
    place.textContent = isOnPath() ? `step ${step} of ${path().length - 1}` : "off the path";
    setEnabled(back, reached !== 0);
    setEnabled(forward, step < path().length - 1);
    setEnabled(freeAll, reached !== 0);
  }

  function showOutput(index: number): void {
    output = index;
    step = 0;
    rows.showIndices(data.outputs[output]);
    notes.textContent = data.outputs[output].notes.join(" ");
    show(fixed);
  }

  const root = viewRoot("qt-explorer", data.title);
  root.append(
    html(
      "div",
      { class: "qt-bar" },
      html("strong", {}, data.title),
      html("label", {}, "Output ", menu),
      html("span", { class: "qt-divider" }),
      html(
        "span",
        { class: "qt-bar", role: "group", "aria-label": "Trimming path" },
        "Trimming path",
        back,
        place,
        forward,
      ),
      freeAll,
    ),
    html("div", { class: "qt-panels" }, rows.element, html("div", { class: "qt-result" }, numbers, picture)),
    html(
      "div",
      { class: "qt-bar" },
      button("Copy as code", () => void copy(code).then((news) => (copied.textContent = news))),
      code,
      copied,
    ),
    notes,
  );
  showOutput(0);
  prepareOutputs(exploration, 1);
  return root;
}
