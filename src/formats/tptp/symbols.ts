import { type Application, EQUAL, type Individual } from "./formula.js";

/** The type of individuals. */
export const INDIVIDUAL = "$i";

/** The name in LF of each de Bruijn index. */
export type Scope = (index: number) => string;

export function bind(scope: Scope, name: string): Scope {
  return (index) => (index === 0 ? name : scope(index - 1));
}

/**
 * Declares the symbols of a problem as they are first used. A symbol keeps its name where Twelf allows it and no other
 * has taken it. All other names begin with `$`, as no such symbol does.
 */
export class Symbols {
  readonly declarations: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>(["type"]);

  atom(atom: Application, scope: Scope): string {
    return this.application(atom, "type", scope);
  }

  /** Declares a constant that takes so many individuals. */
  declare(name: string, arity: number, result: string): void {
    this.declarations.push(`${name} : ${`${INDIVIDUAL} -> `.repeat(arity)}${result}.`);
  }

  private term(term: Individual, scope: Scope): string {
    if ("index" in term) return scope(term.index);
    const text = this.application(term, INDIVIDUAL, scope);
    return term.args.length > 0 ? `(${text})` : text;
  }

  private application({ name, args }: Application, result: string, scope: Scope): string {
    const key = `${args.length} ${result} ${name}`;
    let text = this.names.get(key);
    if (text === undefined) {
      const isFree = /^[a-z]\w*$/.test(name) && !this.taken.has(name);
      text = isFree ? name : name === EQUAL ? "$equal" : `$${this.names.size}'${identifier(name.trimStart())}`;
      this.taken.add(text);
      this.names.set(key, text);
      this.declare(text, args.length, result);
    }
    for (const arg of args) text += ` ${this.term(arg, scope)}`;
    return text;
  }
}

export function identifier(name: string): string {
  return name.replace(/\W/g, "_");
}
