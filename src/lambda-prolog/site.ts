import type { Locator, Span } from "../syntax/location.js";
import type { Diagnostic } from "../syntax/source.js";

/** Where a goal is written. Its line is worked out only for an error. */
export interface Site {
  readonly locator: Locator;
  readonly span: Span;
}

/** A fault that shows only when a goal is run, or is given to some engine. */
export class ProgramError extends Error {
  constructor(
    private readonly site: Site,
    message: string,
  ) {
    super(message);
  }

  get diagnostic(): Diagnostic {
    return this.site.locator.error(this.site.span, this.message);
  }
}
