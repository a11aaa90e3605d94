// Starts the charts of an exported page, and the buttons that fold its code and save its figures and tables.
import type { TopLevelSpec } from "vega-lite";
import { button } from "../shared/element.js";
import { toolbar } from "./download.js";
import { addFigureTools } from "./figure-tools.js";
import { startChart } from "./live-chart.js";
import { addTableTools } from "./table-tools.js";

const specOf = (figure: Element): TopLevelSpec =>
  JSON.parse(figure.querySelector("script")?.textContent ?? "{}") as TopLevelSpec;

const code = document.querySelectorAll<HTMLDetailsElement>("details.source");
if (code.length > 0) {
  const fold = (open: boolean) => () => code.forEach((details) => (details.open = open));
  document
    .querySelector("main")
    ?.prepend(toolbar(button("Show all code", fold(true)), button("Hide all code", fold(false))));
}

for (const figure of document.querySelectorAll("figure.chart")) startChart(figure, specOf(figure));

// An explorer takes the place of its picture, and has tools of its own.
const isOurs = (element: Element): boolean => !element.closest(".quaketree-widget");

[...document.querySelectorAll("figure.chart")].filter(isOurs).forEach((figure, index) => {
  addFigureTools(figure, specOf(figure), `figure-${index + 1}`);
});

[...document.querySelectorAll("table")]
  .filter(isOurs)
  .forEach((table, index) => addTableTools(table, `table-${index + 1}`));
