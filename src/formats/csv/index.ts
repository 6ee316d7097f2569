export { Domains, quote, termOf, unquote } from "./cells.js";
export { SEPARATORS } from "./dialect.js";
export { addFacts, addRows, type FactOptions } from "./read.js";
export { QUOTINGS } from "./rows.js";
export { goalLookalikes, ruleLookalikes } from "./variables.js";
export { csvLine, rowWriter } from "./write.js";
