import { SizeError } from "../../lf/limit.js";
import type { Signature } from "../../lf/signature.js";

/** No engine computes with numbers or strings, so a search among them ends at once, with no verdict. */
export function awaitingEngines(signature: Signature): void {
  const domain = [...signature.domains].find((name) => name !== "linear");
  if (domain) throw new SizeError(`no engine searches with the built-in constants of %use ${domain}`);
}
