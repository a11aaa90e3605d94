import type { TopLevelSpec } from "vega-lite";
import { InputError } from "../../core/errors.js";
import type { ReviewCheck } from "../../inversion/review/review.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { THEME } from "../theme.js";
import { coveragePanel, localityPanel, slipPanel, tradeOffPanel } from "./check-panels.js";
import { effectsPanel } from "./effects-panel.js";
import type { Panel } from "./panel.js";
import { agreementPanel, ratesPanel, tracesPanel } from "./set-panels.js";

function panelOf(check: ReviewCheck): Panel & { readonly facets?: object } {
  switch (check?.check) {
    case "synthetic":
      return coveragePanel(check);
    case "algorithms":
      return ratesPanel(check.sets);
    case "convergence":
      return tracesPanel(check.traces, check.minimum.energy);
    case "slipRates":
      return slipPanel(check);
    case "locality":
      return localityPanel(check);
    case "starts":
    case "schedules":
      return tracesPanel(check.sets);
    case "reproducibility":
      return agreementPanel(check.sets[1]);
    case "tradeOffs":
      return tradeOffPanel(check);
    default:
      throw new InputError("Give one check of a review, such as review.locality.");
  }
}

/** One check of `reviewInversion`, beside its effect on hazard and loss. */
export function inversionCheck(check: ReviewCheck, options: ChartOptions = {}): Chart {
  checkFigureOptions("inversionCheck", options);
  const { subtitle, body, facets } = panelOf(check);
  const { title = check.title, width = 310, height = 250 } = options;
  const { data, ...spec } = body as { data?: object };
  const rows = Math.ceil(check.effects.length / 4);
  const left = facets
    ? {
        data,
        facet: facets,
        resolve: { axis: { x: "independent" } },
        columns: 2,
        spec: { ...spec, width: width / 2 - 10, height: height / 2 - 10 },
      }
    : { ...body, width, height };
  const ranges = facets ? "" : ": the mean, and 5% to 95% of single runs";
  return chart(
    {
      text: title,
      subtitle: [`First panel: ${subtitle}`, `Second panel: Against ${check.baseline}${ranges}.`],
    },
    {
      hconcat: [
        left,
        {
          ...effectsPanel(check.effects),
          width: 0.7 * width,
          height: facets ? 0.62 * rows * height : height,
        },
      ],
      config: { mark: { ...THEME.mark, aria: false } },
      resolve: { scale: { color: "independent", shape: "independent" } },
    } as TopLevelSpec,
    options,
  );
}
