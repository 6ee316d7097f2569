import { InputError, UsageError, type Verification } from "../../index.js";
import { Verifier } from "../../library/evidence/verification.js";
import { readText } from "../../node.js";
import { warning } from "../../syntax/source.js";
import { command } from "../command.js";
import { EXIT } from "../exit.js";
import { INPUT, JSON_FLAG, LOAD_FLAGS, repeated, text } from "../flags.js";
import { Loader } from "../loading.js";
import type { Terminal } from "../terminal.js";

export const verify = command({
  name: "verify",
  files: "required",
  summary: "Check a certificate of proofs and refutations, without searching",
  flags: {
    certificate: text(INPUT, "The file that run --certificate wrote"),
    query: repeated(INPUT, "A goal that the certificate must settle"),
    ...LOAD_FLAGS,
    ...JSON_FLAG,
  },
  examples: [
    ["graph.elf --certificate graph.cert", "Check every claim of a certificate"],
    ["graph.elf --certificate graph.cert --query 'path a e'", "Also require that it settles this goal"],
  ],
  async run(files, flags, terminal) {
    if (flags.certificate === undefined) throw new UsageError("name the certificate with --certificate FILE");
    const { source, diagnostics } = readText(flags.certificate);
    if (!source) throw new InputError(diagnostics);
    const loader = new Loader(flags, terminal);
    const verifier = new Verifier(loader.theory, source);
    const loaded = await loader.load(files, {
      query(query) {
        const outcome = query.directive.kind === "goal" ? verifier.require(query) : verifier.about(query);
        if (outcome) return report(outcome, terminal);
        const message = `the certificate says nothing about ${query.goal}`;
        terminal.diagnostic(warning("unverified", query.position, message));
      },
    });
    if (loaded) for (const outcome of verifier.rest(true)) report(outcome, terminal);
  },
});

function report({ position, ...outcome }: Verification, terminal: Terminal): void {
  const { accepted, goal, verdict, reason, instance, free = [] } = outcome;
  if (!accepted) terminal.fail(EXIT.unmet);
  if (terminal.json) {
    terminal.event({ kind: "verification", file: position?.file, line: position?.line, ...outcome });
  } else if (accepted) {
    terminal.line(`${terminal.paint("green", "verified")}: ${goal} is ${verdict}`);
    if (instance && instance !== goal) terminal.line(`  as ${instance}`);
    for (const { name, type } of free) terminal.line(`  for any ${name} : ${type}`);
  } else {
    const place = position ? terminal.paint("dim", `  % ${position.file}:${position.line}`) : "";
    terminal.line(`${terminal.paint("red", "rejected")}: the certificate for ${goal}${place}\n  ${reason}`);
  }
}
