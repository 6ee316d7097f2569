// npm run fuzz -- [PROGRAMS] [INPUTS] [SEED]. A fault names its own seed, with which a run of one meets it again.
import { fuzzParsers } from "../fuzz/parsers.js";
import { fuzzEngines } from "./campaign.js";
import { hasClingo } from "./clingo.js";
import { fuzzStratified } from "./stratified.js";
import { fuzzTraps } from "./traps.js";

const numbers = process.argv.slice(2).map(Number);
if (numbers.length > 3 || !numbers.every((number) => Number.isSafeInteger(number) && number >= 0)) {
  console.error("usage: npm run fuzz -- [PROGRAMS] [INPUTS] [SEED], all whole numbers");
  process.exit(2);
}
const [programs = 100_000, inputs = programs, seed = 1] = numbers;

if (programs > 0 && !hasClingo()) console.log("clingo is not installed, so Datalog answers are not held to it");
const engines = fuzzEngines(programs, seed, console.log);
console.table(engines.figures);
console.log(`${programs} generated programs from seed ${seed}: ${engines.faults.length} faults`);

const stratified = await fuzzStratified(hasClingo() ? Math.ceil(programs / 10) : 0, seed, console.log);
console.table(stratified.figures);
console.log(`a tenth as many stratified programs, held to clingo: ${stratified.faults.length} faults`);

const traps = fuzzTraps(Math.ceil(programs / 10), seed, console.log);
console.table(traps.figures);
console.log(`a tenth as many traps, with the share of its bound that each kind used: ${traps.faults.length} faults`);

const parsers = await fuzzParsers(inputs, seed);
for (const fault of parsers.faults)
  console.log(`seed ${fault.seed}, ${fault.parser}: ${fault.message}\n${fault.input}`);
console.table(parsers.tally);
console.log(`${inputs} mutated inputs from seed ${seed}: ${parsers.faults.length} faults`);

process.exitCode = [engines, stratified, traps, parsers].some(({ faults }) => faults.length > 0) ? 1 : 0;
