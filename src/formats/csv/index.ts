export { Domains, quote, termOf, unquote } from "./cells.js";
export { SEPARATORS, TELLING } from "./dialect.js";
export { Numbers } from "./numbers.js";
export { addFacts, addRows, type FactOptions, readRows } from "./read.js";
export { QUOTINGS } from "./rows.js";
export { goalLookalikes, ruleLookalikes } from "./variables.js";
export { csvLine, Fields, rowWriter } from "./write.js";
