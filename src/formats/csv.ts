export { addFacts, addRows, type FactOptions } from "./csv-read.js";
export { csvLine } from "./csv-rows.js";
export { rowWriter } from "./csv-write.js";
