// The median area of a rupture, from its magnitude.
import { checkNumber, checkOptions } from "../core/checks.js";
import { unknownName } from "../core/errors.js";
import { cite } from "../core/references.js";
import { MAGNITUDE_RELATIONS } from "./scaling.js";

/** Km², from a magnitude, a rake and the fault's width down dip in km. */
type AreaRelation = (magnitude: number, rake: number, width: number) => number;

const logLinear =
  (intercept: number, slope: number): AreaRelation =>
  (magnitude) =>
    10 ** (intercept + slope * magnitude);

const byStyle =
  (strikeSlip: AreaRelation, reverse: AreaRelation, normal: AreaRelation = reverse): AreaRelation =>
  (magnitude, rake, width) =>
    (Math.abs(rake) <= 45 || Math.abs(rake) >= 135 ? strikeSlip : rake > 0 ? reverse : normal)(
      magnitude,
      rake,
      width,
    );

/** The area at which one of California's relations, which all rise with area, gives the magnitude. */
const inverseOf =
  (relation: keyof typeof MAGNITUDE_RELATIONS): AreaRelation =>
  (magnitude, _, width) => {
    let [low, high] = [-8, 8];
    while (high - low > 1e-13) {
      const middle = (low + high) / 2;
      const area = 10 ** middle;
      if (MAGNITUDE_RELATIONS[relation]({ area, width, length: area / width }) < magnitude) low = middle;
      else high = middle;
    }
    return 10 ** low;
  };

const RELATIONS = {
  // Wells and Coppersmith (1994). The second takes their strike-slip length, and a width of at most 20 km.
  WC1994: byStyle(logLinear(-3.42, 0.9), logLinear(-3.99, 0.98), logLinear(-2.87, 0.82)),
  WC1994_QCSS: (magnitude: number): number => {
    const length = 10 ** (-2.57 + 0.62 * magnitude);
    return length * Math.min(length, 20);
  },
  // Leonard (2010, 2014). SCR is a stable continental region.
  Leonard2014_Interplate: byStyle(logLinear(-3.99, 1), logLinear(-4, 1)),
  Leonard2014_SCR: byStyle(logLinear(-4.18, 1), logLinear(-4.19, 1)),
  Leonard2010_SCR: logLinear(-4.19, 1),
  Leonard2010_SCR_M0: logLinear(-4.22, 1),
  Leonard2010_SCR_MX: logLinear(-4, 1),
  // Strasser, Arango and Bommer (2010).
  StrasserInterface: logLinear(-3.476, 0.952),
  StrasserIntraslab: logLinear(-3.225, 0.89),
  // Thingbaijam, Mai and Goda (2017).
  ThingbaijamInterface: logLinear(-3.292, 0.949),
  ThingbaijamStrikeSlip: logLinear(-3.486, 0.942),
  ThingbaijamNormalFault: logLinear(-2.551, 0.808),
  ThingbaijamReverseFault: logLinear(-4.362, 1.049),
  // Allen and Hayes (2017).
  AllenHayesInterfaceLinear: logLinear(-3.63, 0.96),
  AllenHayesInterfaceBilinear: (magnitude: number): number =>
    10 ** (magnitude <= 8.63 ? -5.62 + 1.22 * magnitude : 2.23 + 0.31 * magnitude),
  AllenHayesIntraslab: logLinear(-3.89, 0.96),
  // The source characterization of the central and eastern United States (EPRI, 2011).
  CEUS2011: logLinear(-4.366, 1),
  // PEER's verification tests, and a rupture so small that it is a point.
  PeerMSR: logLinear(-4, 1),
  PointMSR: logLinear(-4, 0),
  // UCERF3's.
  Shaw09Mod: inverseOf("shaw"),
  EllB: inverseOf("ellsworthB"),
  HB08: inverseOf("hanksBakun"),
} satisfies Record<AreaScalingName, AreaRelation>;

export type AreaScalingName =
  | "WC1994"
  | "WC1994_QCSS"
  | "Leonard2014_Interplate"
  | "Leonard2014_SCR"
  | "Leonard2010_SCR"
  | "Leonard2010_SCR_M0"
  | "Leonard2010_SCR_MX"
  | "StrasserInterface"
  | "StrasserIntraslab"
  | "ThingbaijamInterface"
  | "ThingbaijamStrikeSlip"
  | "ThingbaijamNormalFault"
  | "ThingbaijamReverseFault"
  | "AllenHayesInterfaceLinear"
  | "AllenHayesInterfaceBilinear"
  | "AllenHayesIntraslab"
  | "CEUS2011"
  | "PeerMSR"
  | "PointMSR"
  | "Shaw09Mod"
  | "EllB"
  | "HB08";

export const AREA_SCALINGS = Object.keys(RELATIONS) as AreaScalingName[];

/** A relation of magnitude to rupture area: by its name, or as log₁₀ A = intercept + slope·M with A in km². */
export type AreaScaling = AreaScalingName | { readonly intercept: number; readonly slope: number };

/** By the start of a relation's name. */
const PAPERS = Object.entries({
  WC1994: "Wells and Coppersmith (1994), BSSA 84(4), doi:10.1785/BSSA0840040974",
  Leonard2010: "Leonard (2010)",
  Leonard2014: "Leonard (2014)",
  Strasser: "Strasser, Arango and Bommer (2010)",
  Thingbaijam: "Thingbaijam, Mai and Goda (2017)",
  AllenHayes: "Allen and Hayes (2017)",
  CEUS: "EPRI (2011)",
  Shaw: "Shaw (2009)",
  EllB: "Field and others (2013)",
  HB08: "Hanks and Bakun (2008)",
});

export function checkScaling(scaling: AreaScaling): AreaScaling {
  if (typeof scaling !== "object" || scaling === null) {
    if (!Object.hasOwn(RELATIONS, scaling)) throw unknownName("scaling relation", scaling, AREA_SCALINGS);
    for (const [start, paper] of PAPERS) if (scaling.startsWith(start)) cite(paper);
    return scaling;
  }
  checkOptions("scaling", scaling, ["intercept", "slope"]);
  return {
    intercept: checkNumber("The scaling's intercept", scaling.intercept, { atLeast: -12, atMost: 6 }),
    slope: checkNumber("The scaling's slope", scaling.slope, { atLeast: 0, atMost: 3 }),
  };
}

/** Km². `width` is that of the fault, or of the seismogenic layer down dip. */
export function ruptureArea(scaling: AreaScaling, magnitude: number, rake: number, width: number): number {
  const relation: AreaRelation =
    typeof scaling === "string" ? RELATIONS[scaling] : logLinear(scaling.intercept, scaling.slope);
  return relation(magnitude, rake, width);
}
