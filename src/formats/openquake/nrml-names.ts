// The names that NRML has, whether or not they bear on a result.
import type { XmlNames } from "../files/xml-names.js";

export const TREE_NAMES: XmlNames = {
  logicTree: "@logicTreeID logicTreeBranchingLevel* logicTreeBranchSet*",
  logicTreeBranchingLevel: "@branchingLevelID logicTreeBranchSet*",
  logicTreeBranchSet: `@branchSetID @uncertaintyType @applyToBranches @applyToSources @applyToSourceType
    @applyToTectonicRegionType logicTreeBranch*`,
  logicTreeBranch: "@branchID uncertaintyModel uncertaintyWeight*",
  uncertaintyWeight: "@imt",
};

const DEPENDENCE = "@src_interdep @rup_interdep @cluster @tom @occurrence_rate @grp_probability @rup_weights";
const SOURCE = `@id @name @tectonicRegion ${DEPENDENCE}`;
const MFD =
  "truncGutenbergRichterMFD taperedGutenbergRichterMFD incrementalMFD arbitraryMFD YoungsCoppersmithMFD";
const FLOATING = `${SOURCE} ${MFD} magScaleRel ruptAspectRatio`;
const POINTS = `${FLOATING} nodalPlaneDist hypoDepthDist`;
const DEPTHS = "upperSeismoDepth lowerSeismoDepth";
const SURFACES = "planarSurface* simpleFaultGeometry* complexFaultGeometry* kiteSurface* griddedSurface*";
const RUPTURE = `@probs_occur @id @weight magnitude rake hypocenter sectionIndexes ${SURFACES}`;
const RUPTURES =
  "singlePlaneRupture multiPlanesRupture simpleFaultRupture complexFaultRupture griddedRupture".split(" ");

export const SOURCE_NAMES: XmlNames = {
  pointSource: `${POINTS} pointGeometry`,
  multiPointSource: `${POINTS} multiPointGeometry multiMFD`,
  areaSource: `${POINTS} areaGeometry`,
  simpleFaultSource: `${FLOATING} simpleFaultGeometry rake hypoList slipList`,
  complexFaultSource: `${FLOATING} complexFaultGeometry rake`,
  kiteFaultSource: `${FLOATING} kiteSurface simpleFaultGeometry rake`,
  characteristicFaultSource: `${SOURCE} ${MFD} rake surface`,
  nonParametricSeismicSource: `${SOURCE} ${RUPTURES.join("* ")}*`,
  multiFaultSource: `${SOURCE} faults multiPlanesRupture*`,
  ...Object.fromEntries(RUPTURES.map((name) => [name, RUPTURE])),
  pointGeometry: `Point ${DEPTHS}`,
  multiPointGeometry: `posList ${DEPTHS}`,
  areaGeometry: `@discretization Polygon ${DEPTHS}`,
  Polygon: "exterior",
  simpleFaultGeometry: `@spacing LineString dip ${DEPTHS}`,
  truncGutenbergRichterMFD: "@aValue @bValue @minMag @maxMag @slipRate @rigidity",
  taperedGutenbergRichterMFD: "@aValue @bValue @minMag @maxMag @cornerMag",
  incrementalMFD: "@minMag @binWidth occurRates",
  arbitraryMFD: "occurRates magnitudes",
  YoungsCoppersmithMFD: "@minMag @bValue @binWidth @characteristicMag @characteristicRate @totalMomentRate",
  multiMFD: `@kind @size min_mag max_mag a_val b_val bin_width corner_mag char_mag char_rate total_moment_rate
    minMag maxMag aValue bValue binWidth cornerMag characteristicMag characteristicRate totalMomentRate
    occurRates magnitudes lengths`,
  sourceModel: "@name @investigation_time @start_time",
  sourceGroup: `${SOURCE} @srcs_weights`,
};

export const SITE_NAMES: XmlNames = {
  siteModel: "site*",
  site: "@lon @lat @depth @vs30 @vs30Type @vs30measured @z1pt0 @z2pt5 @backarc @custom_site_id",
};

export const EXPOSURE_NAMES: XmlNames = {
  exposureModel: `@id @category @taxonomySource description conversions occupancyPeriods tagNames exposureFields assets`,
  conversions: "area costTypes",
  area: "@type @unit",
  costTypes: "costType*",
  costType: "@name @type @unit",
  exposureFields: "field*",
  field: "@oq @input",
  assets: "asset*",
  asset: "@id @taxonomy @number @area location costs occupancies tags",
  location: "@lon @lat",
  costs: "cost*",
  cost: "@type @value",
  occupancies: "occupancy*",
  occupancy: "@period @occupants",
};

const MODEL = "@id @assetCategory @lossCategory description";

export const VULNERABILITY_NAMES: XmlNames = {
  vulnerabilityModel: `${MODEL} vulnerabilityFunction* discreteVulnerabilitySet*`,
  vulnerabilityFunction: "@id @dist imls meanLRs covLRs probabilities*",
  discreteVulnerabilitySet: "@vulnerabilitySetID @assetCategory @lossCategory IML discreteVulnerability*",
  discreteVulnerability:
    "@vulnerabilityFunctionID @probabilisticDistribution lossRatio coefficientsVariation",
  fragilityModel: `${MODEL} @format limitStates fragilityFunction* ffs*`,
  fragilityFunction: "@id @format @shape imls params* poes*",
  imls: "@imt @noDamageLimit @minIML @maxIML",
  params: "@ls @mean @stddev",
};
