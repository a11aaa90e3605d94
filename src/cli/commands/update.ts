import { InvalidArgumentError, Option, type Command } from "commander";
import type { TagFactors } from "../../post-event/damage-index.js";
import { numberFlag, repeated } from "../flag-values.js";
import { printResults } from "../print.js";
import type { UpdateFlags } from "../update-estimate.js";

function tagFactorsFlag(text: string): TagFactors {
  const factors = text.split(",");
  if (factors.length !== 3)
    throw new InvalidArgumentError("Give red, yellow and green, such as 0.8,0.6,0.2.");
  const [red, yellow, green] = factors.map(numberFlag);
  return { red, yellow, green };
}

const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

export function register(program: Command): void {
  program
    .command("update")
    .description("update an earthquake's loss estimate with reports of it")
    .argument("[observations...]", "tables of observations, a row each")
    .option("--state <file>", "take up the estimate saved here, if there is one, and save the new one")
    .option("--withdraw <id>", "an observation to take back; repeatable", repeated)
    .addOption(
      new Option("--catalogue <file>", "your event-loss table").conflicts([
        "region",
        "portfolio",
        "vulnerability",
        "ruptures",
        "seed",
      ]),
    )
    .addOption(
      new Option("--join <file>", "a further table of its events' losses or predictions; repeatable")
        .argParser(repeated)
        .conflicts("region"),
    )
    .addOption(choice("--region <name>", "simulate a catalogue from our models", ["california", "chile"]))
    .option("--portfolio <file>", "the assets of a simulated catalogue (default: a stand-in for all homes)")
    .option("--vulnerability <file>", "the vulnerability of their classes")
    .option("--ruptures <count>", "how many to simulate, with 16 events each (default: 10000)", numberFlag)
    .option("--seed <number>", "of the simulation (default: 1)", numberFlag)
    .addOption(choice("--likelihood <name>", "(default: joint)", ["joint", "student", "thesis"]))
    .option("--conditioned", "condition the shaking on the stations (default: with --region and joint)")
    .option("--no-conditioned", "let the stations only choose among the catalogue's events")
    .option("--fields <count>", "conditioned fields of shaking (default: 1000)", numberFlag)
    .addOption(choice("--prior <name>", "(default: rates, but equal for the thesis)", ["rates", "equal"]))
    .option("--width <share>", "the thesis's σ over the range of the predictions (default: 0.25)", numberFlag)
    .option(
      "--source-sigma-factor <factor>",
      "multiplies that σ for magnitude and place (default: 1)",
      numberFlag,
    )
    .option("--distance-scale <km>", "the thesis's (default: 700 in California, or else 4300)", numberFlag)
    .option("--tag-factors <list>", "of red, yellow and green (default: 0.8,0.6,0.2)", tagFactorsFlag)
    .option("--tau <sd>", "of ln PGA between events, for your own predictions (default: 0.35)", numberFlag)
    .option("--phi <sd>", "of ln PGA within an event, for your own predictions (default: 0.55)", numberFlag)
    .addOption(choice("--decimal <mark>", "the tables' decimal mark, where it is in doubt", [".", ","]))
    .option("--json", "print JSON")
    .action(async (paths: string[], flags: UpdateFlags & { json?: boolean }) => {
      const { estimateJson, updateEstimate } = await import("../update-estimate.js");
      const estimate = await updateEstimate(paths, flags);
      await printResults([estimate.steps, estimate], flags.json && estimateJson(estimate));
    });
}
