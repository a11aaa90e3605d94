import type { RiskModel } from "../simulation/portfolio/exposure.js";
import { checkFigureOptions, type Chart } from "./chart.js";
import { seismicSourceMap } from "./hazard/seismic-sources.js";
import type { SomeSources } from "./hazard/some-sources.js";
import { riskModelMap, type SourceMapOptions } from "./simulation/source-map.js";

/**
 * A map of seismic sources: a list of them, or one leaf of a model with its sites or assets. For the risk model of a
 * simulation, it shows the faults and the portfolio. Nearby assets are drawn as one.
 */
export function sourceMap(model: RiskModel | SomeSources, options: SourceMapOptions = {}): Chart {
  const isSimulated = Boolean((model as RiskModel)?.sources?.faults);
  checkFigureOptions("sourceMap", options, ["labels", "unit", ...(isSimulated ? ["year"] : [])]);
  if (isSimulated) return riskModelMap(model as RiskModel, options);
  return seismicSourceMap(model as SomeSources, options);
}
