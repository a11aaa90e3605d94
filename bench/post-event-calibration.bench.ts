// The figures of docs/post-event.md. They are seeded, and the same on every machine.
import { record } from "./measure.js";
import { calibrate } from "./post-event/calibration.js";

// One catalogue serves earthquakes of every size and place, so it is far thinner around each than one made for it.
// The first run is at the default settings. The second shows a thinner catalogue, and the slower likelihoods.
const RUNS = [
  { earthquakes: 500, ruptures: 10_000, others: ["noisy", "unconditioned"], isJudged: true },
  { earthquakes: 200, ruptures: 2500, others: ["student", "thesis"], isJudged: false },
] as const;
const REGIONS = ["california", "chile"] as const;

for (const { region, earthquakes, ruptures, others, isJudged } of RUNS.flatMap((run) =>
  REGIONS.map((region) => ({ ...run, region })),
)) {
  const scores = await calibrate(region, earthquakes, ruptures, others);
  for (const [label, { coverage, score, width }] of Object.entries(scores)) {
    const figures = `holds ${(100 * coverage).toFixed(1)}%, score ${score.toFixed(2)}, width ×${Number(width.toPrecision(3))}`;
    console.log(`${`${region}, ${ruptures} ruptures, ${label}`.padEnd(60)} ${figures}`);
  }
  if (!isJudged) continue;
  const { joint } = scores;
  record(`${region}: the default's 90% interval holds the loss`, 100 * joint.coverage, "%", {
    atLeast: 87,
    atMost: 93,
  });
  record(`${region}: its score`, joint.score, "", { atMost: 4 });
  record(`${region}: its score over the prior's`, joint.score / scores.prior.score, "×", { atMost: 0.5 });
  record(
    `${region}: its score over that of magnitude and place`,
    joint.score / scores["magnitude and place"].score,
    "×",
    { atMost: 1 },
  );
}
