import { expect } from "vitest";
import { calibrate } from "../../bench/post-event/calibration.js";
import { needs, testWith } from "../support/needs.js";

testWith(needs.ci())(
  "the default's 90% interval is calibrated on 300 Chilean earthquakes outside the catalogue",
  async () => {
    const scores = await calibrate("chile", 300, 2500);
    expect(scores.joint.coverage).toBeGreaterThanOrEqual(0.85);
    expect(scores.joint.coverage).toBeLessThanOrEqual(0.95);
    expect(scores.joint.score).toBeLessThan(0.5 * scores.prior.score);
    expect(scores.joint.score).toBeLessThan(scores["magnitude and place"].score);
  },
);
