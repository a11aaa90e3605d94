import { expect } from "vitest";
import { calibrate } from "../../bench/post-event/calibration.js";
import { needs, testWith } from "../support/needs.js";

testWith(needs.ci())(
  "the default's 90% interval is calibrated on 200 Chilean earthquakes outside the catalogue",
  async () => {
    const scores = await calibrate("chile", 200, 2500);
    expect(scores.joint.coverage).toBeGreaterThanOrEqual(0.85);
    // The intervals are somewhat wide, and a share of 200 has an error of 2 points.
    expect(scores.joint.coverage).toBeLessThanOrEqual(0.96);
    expect(scores.joint.score).toBeLessThan(4);
    expect(scores.joint.score).toBeLessThan(0.5 * scores.prior.score);
    expect(scores.joint.score).toBeLessThan(scores["magnitude and place"].score);
  },
);
