export { default as Heap } from "../node_modules/mnemonist/heap.js";
