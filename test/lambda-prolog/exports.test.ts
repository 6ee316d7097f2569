// What maslov exports for Teyjus, it reads again.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { escaped } from "../../src/formats/export/names.js";
import { Theory } from "../../src/index.js";

/** A term as η-short text, with variables numbered by occurrence. */
function shape(term, name, variables, binders = []) {
  if (term.kind === "lambda") {
    const own = `#${binders.length}`;
    const [head, ...args] = shape(term.body, name, variables, [own, ...binders]);
    const front = [head, ...args.slice(0, -1)];
    const isRedex = head !== "λ" && `${args.at(-1)}` === own && !front.flat(Infinity).includes(own);
    return isRedex ? front : ["λ", [head, ...args]];
  }
  if (term.kind === "variable" && !variables.includes(term.name)) variables.push(term.name);
  const head = {
    constant: () => name(term.name),
    bound: () => binders[term.index],
    variable: () => `?${variables.indexOf(term.name)}`,
  };
  return [head[term.kind](), ...term.args.map((arg) => shape(arg, name, variables, binders))];
}

function shapes(answer, names, name) {
  const variables = [];
  return JSON.stringify(names.map((one) => shape(answer.terms[one], name, variables)));
}

// A program with a `%use` has no export to λProlog.
const isPlain = (file: string) => file.endsWith(".elf") && !readFileSync(`examples/${file}`, "utf8").includes("%use");

test.each(readdirSync("examples").filter(isPlain))("%s", async (file) => {
  const lf = new Theory();
  const { queries } = await lf.load({ file, text: readFileSync(`examples/${file}`, "utf8") });
  const [sig, mod] = lf.export({ to: "lambda-prolog", dialect: "teyjus", module: "top", queries });
  const module = new Theory();
  await module.load({ file: "top.mod", text: mod.text }, { includer: (name) => ({ file: name, text: sig.text }) });
  for (const [at, query] of queries.entries()) {
    const { goal, named } = query.question;
    const names = named.map((variable) => `V${goal.variables.indexOf(variable)}`);
    const args = goal.variables.map((variable, place) => (named.includes(variable) ? `V${place}` : "_"));
    // Several examples are left-recursive, and a transitive rule makes that exponential.
    const options = { engine: "depth-first", maxAnswers: 20, maxDepth: file === "subtyping.elf" ? 3 : 25 };
    const expected = await lf.query(query.asGoal(), options).result();
    // Two more goals lie above the module's: the query's predicate, and what hides its proof.
    const deeper = { ...options, maxDepth: options.maxDepth + 2 };
    const found = await module.query(`query_${at + 1} ${args.join(" ")} _`, deeper).result();
    const own = named.map(({ name }) => name);
    expect(found.verdict).toBe(expected.verdict);
    expect(Array.from(found.answers(), (answer) => shapes(answer, names, String))).toEqual(
      Array.from(expected.answers(), (answer) => shapes(answer, own, (name) => `lf_${escaped(name)}`)),
    );
  }
});
