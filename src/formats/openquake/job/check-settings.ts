import { nearestName } from "../../../core/nearest-name.js";
import type { Problems } from "./problems.js";
import { HARMLESS, HONOURED, NOTED, OF_RISK, OTHER_RISK_FILE, REFUSED } from "./setting-names.js";
import type { JobSettings } from "./settings.js";

const MODES = ["classical", "disaggregation", "classical_risk"] as const;
export type JobMode = (typeof MODES)[number];

/** Of no effect unless the job is a disaggregation. */
const OF_DISAGGREGATION = ["disagg_bin_edges"];

const isOff = (text: string): boolean => /^(false|0*\.?0*|-1|\{\s*\}|\[\s*\])$/i.test(text);

/** Refuses each setting that is unknown, or that would change the answer and is not honoured. */
export function checkSettings(settings: JobSettings, problems: Problems, notes: string[]): JobMode {
  const mode = settings.text("calculation_mode") as JobMode | undefined;
  if (mode === undefined) problems.add(settings.missing("calculation_mode", "classical"));
  else if (!MODES.includes(mode))
    throw settings.error(
      "calculation_mode",
      `calculation_mode = ${mode} is not supported. Choose from ${MODES.join(", ")}.`,
    );
  for (const name of settings.names) {
    if ([HONOURED, OF_RISK, HARMLESS].some((names) => names.includes(name))) continue;
    if (OF_DISAGGREGATION.includes(name) && mode !== "disaggregation") continue;
    const isOn = !isOff(settings.text(name) as string);
    const refused =
      REFUSED.get(name) ?? (OTHER_RISK_FILE.test(name) ? "damage, retrofits or other perils" : undefined);
    if (Object.hasOwn(NOTED, name)) {
      if (isOn && NOTED[name]) notes.push(`The job sets ${name}. ${NOTED[name]}`);
    } else if (refused) {
      if (isOn)
        problems.add(
          settings.error(
            name,
            `${name} asks for ${refused}, which is not supported. Remove it to run the job without.`,
          ),
        );
    } else {
      const nearest = nearestName(name, [...HONOURED, ...OF_RISK]);
      problems.add(
        settings.error(
          name,
          `there is no setting ${name}. ${nearest ? `If it is not meant to be ${nearest}, remove it.` : "Mend or remove it."}`,
        ),
      );
    }
  }
  return mode ?? "classical";
}
