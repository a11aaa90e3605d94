import { InputError } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { townsOf } from "../../geo/towns.js";
import type { Asset } from "../../risk/types.js";
import { buildingClasses, chileanHomes } from "./buildings.js";
import { chileRuptures } from "./chile-ruptures.js";
import type { OwnInputs, RegionInputs } from "./inputs.js";
import { CHILE_VS30 } from "./regions.js";

const HOMES = "Chilean homes";
/** USD: GEM's global exposure model has homes of 616.6 billion for 19.86 million people. */
const VALUE_PER_PERSON = 31_000;

const isNearTrench = ({ lon, lat }: Asset): boolean => lon > -77 && lon < -66 && lat > -48 && lat < -16;

function homes(): Asset[] {
  return townsOf("CL")
    .filter(({ population }) => population > 0)
    .map(({ population, ...town }) => ({
      ...town,
      value: VALUE_PER_PERSON * population,
      buildingClass: HOMES,
    }))
    .filter(isNearTrench);
}

export function chileCatalogue(own: OwnInputs): RegionInputs {
  const outside = own.portfolio?.find((asset) => !isNearTrench(asset));
  if (outside) {
    throw new InputError(
      `Asset "${outside.id}", at longitude ${outside.lon} and latitude ${outside.lat}, is outside the region of ` +
        "the Chilean catalogue, 16°S to 48°S. Longitudes and latitudes there are negative.",
    );
  }
  cite(
    "Hayes and others (2018), Slab2",
    "Montalva, Bastías and Rodriguez-Marek (2017), BSSA 107(2)",
    "Strasser, Arango and Bommer (2010)",
    ...(own.portfolio ? [] : ["GEM Foundation, Global Exposure Model: Chile"]),
  );
  return {
    draw: chileRuptures,
    portfolio: own.portfolio ?? homes(),
    vulnerabilities: { ...buildingClasses("chile"), [HOMES]: chileanHomes(), ...own.vulnerability },
    provenance: [
      [
        "Ruptures",
        "Approximated: finite on the interface and points in the slab, at one rate from 20°S to 44°S.",
      ],
      ["Ground motion", "Real: Montalva, Bastías and Rodriguez-Marek (2017)."],
      ["Vs30", `Stand-in, where you give none: ${CHILE_VS30} m/s.`],
      [
        "Portfolio",
        own.portfolio
          ? "Yours."
          : "Stand-in: GeoNames' towns, with Valparaíso's mix of homes and GEM's national value a person.",
      ],
      [
        "Vulnerability",
        own.vulnerability ? "Yours, and SARA's for other classes." : "Real: the SARA project's, against PGA.",
      ],
    ],
  };
}
