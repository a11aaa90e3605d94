// Hazus's capacity-spectrum method, run backwards as in Porter (2009): from a building's peak response to the
// shaking that causes it, which takes no iteration. Displacements are in inches and accelerations in g, as in Hazus.

type CapacityPoint = readonly [displacement: number, acceleration: number];

/** A building as an oscillator that yields. */
export interface Capacity {
  readonly yield: CapacityPoint;
  readonly ultimate: CapacityPoint;
  /** Of the elastic building, as a share of critical damping. */
  readonly damping: number;
  /** κ: the share of the full hysteresis loop that is left in shaking of each duration. */
  readonly degradation: Readonly<Record<"short" | "moderate" | "long", number>>;
}

/** Inches per second squared. */
const GRAVITY = 386.09;

/** The capacity curve: straight to the yield point, an ellipse that is tangent at both ends, and then level. */
export function capacityAt({ yield: [dy, ay], ultimate: [du, au] }: Capacity, displacement: number): number {
  if (displacement <= dy) return (ay * displacement) / dy;
  if (displacement >= du) return au;
  const [rise, run, stiffness] = [au - ay, du - dy, ay / dy];
  // The ellipse's top is the ultimate point. Its half-axes follow from its height and slope at the yield point.
  const height = (rise * (stiffness * run - rise)) / (stiffness * run - 2 * rise);
  const widthSquared = (run * height ** 2) / (stiffness * (height - rise));
  return au - height * (1 - Math.sqrt(1 - (du - displacement) ** 2 / widthSquared));
}

/** The 5%-damped SA(0.3) and SA(1) that must both be reached to move a building so far. */
export function shakingToReach(
  capacity: Capacity,
  displacement: number,
  magnitude: number,
): readonly [short: number, long: number] {
  const acceleration = capacityAt(capacity, displacement);
  const period = 2 * Math.PI * Math.sqrt(displacement / (GRAVITY * acceleration));
  const duration = magnitude <= 5.5 ? "short" : magnitude < 7.5 ? "moderate" : "long";
  // The loop is a parallelogram that unloads at the elastic stiffness. Its damping is its area over 2π·Sd·Sa.
  const plastic = displacement - (acceleration * capacity.yield[0]) / capacity.yield[1];
  const hysteretic = (capacity.degradation[duration] * 2 * plastic) / (Math.PI * displacement);
  const lnPercent = Math.log(100 * (capacity.damping + hysteretic));
  // Newmark and Hall's (1982) reductions of the spectrum where its acceleration, and its velocity, is constant.
  const [ofShort, ofLong] = [2.12 / (3.21 - 0.68 * lnPercent), 1.65 / (2.31 - 0.41 * lnPercent)];
  // Beyond this period the spectrum's displacement is constant.
  const corner = 10 ** ((magnitude - 5) / 2);
  return [acceleration * ofShort, acceleration * ofLong * period * Math.max(1, period / corner)];
}
