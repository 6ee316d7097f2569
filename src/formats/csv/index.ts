export { addFacts, addRows, type FactOptions } from "./read.js";
export { csvLine } from "./rows.js";
export { rowWriter } from "./write.js";
