export { listStage } from "../../rules/listing.js";
export { PlainSaturation, type View } from "./plain.js";
export { inverseSearch, oracleMaker } from "./searches.js";
