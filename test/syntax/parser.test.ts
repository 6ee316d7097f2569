import { expect, test } from "vitest";
import type { Term } from "../../src/syntax/ast.js";
import { Lexer } from "../../src/syntax/lexer.js";
import { Locator } from "../../src/syntax/location.js";
import { Parser } from "../../src/syntax/parser.js";
import { closest } from "../../src/syntax/spelling.js";
import { MAX_NESTING } from "../../src/syntax/term-parser.js";
import { theory } from "../elaborate/load.js";

function tokens(text: string) {
  const found = [];
  for (const lexer = new Lexer(text); !lexer.is("end"); lexer.advance()) {
    found.push(lexer.is("identifier") || lexer.is("directive") ? lexer.value : `<${lexer.token}>`);
  }
  return found.join(" ");
}

test.each([
  ["a:b->c -> d.", "a <:> b->c <->> d <.>"],
  ["_ _x = == type types <-", "<_> _x <=> == <type> types <<->"],
  ["Γ⊢é 𝒜 1+1 x'", "Γ⊢é 𝒜 1+1 x'"],
  ["\ufeffa\u00a0b\u3000c\fd\x1a", "a b c d"],
  ["a % b\nc %% d\re %\r\nf %", "a c e f"],
  ["a %{ b %{ c }% % d }% e", "a e"],
  ["a%name b %. c", "a %name b"],
  ['"a b.%" "\\u0041\\"\\\\\\n"x', '"a b.%" "A\\"\\\\\\n" x'],
  ['"a\\q" "open\nb', "<invalid> <invalid> open b"],
  ["a.b \0 %{ c", "<invalid> <invalid> <invalid>"],
])("the tokens of %j", (text, expected) => {
  expect(tokens(text)).toBe(expected);
});

const { signature } = theory(`t : type.
+ : t -> t -> t. %infix left 5 +.   * : t -> t -> t. %infix left 6 *.   ; : t -> t -> t. %infix right 5 ;.
== : t -> t -> t. %infix none 4 ==.   ~ : t -> t. %prefix 5 ~.   ! : t -> t. %postfix 7 !.`);

function tree(term: Term): string {
  switch (term.tag) {
    case "identifier":
      return term.name;
    case "bound":
      return `#${term.level}`;
    case "application":
      return `(${[term.head, ...term.args].map(tree).join(" ")})`;
    case "arrow":
    case "pi":
    case "lam":
      return `(${term.tag} ${tree(term.domain)} ${tree(term.body)})`;
    case "ascription":
      return `(: ${tree(term.term)} ${tree(term.type)})`;
    default:
      return term.tag;
  }
}

const parse = (text: string) => tree(new Parser(`(${text})`, signature).question().type);

test.each([
  ["a + b * c + f d", "(+ (+ a (* b c)) (f d))"],
  ["a ; b ; c == d", "(== (; a (; b c)) d)"],
  ["~ ~ a * b == c", "(== (~ (~ (* a b))) c)"],
  ["f ~ a b", "(f (~ (a b)))"],
  ["f a ! ! * b", "(* (! (! (f a))) b)"],
  ["((f a) b) c", "(f a b c)"],
  ["a -> b -> c", "(arrow a (arrow b c))"],
  ["a <- b <- c", "(arrow c (arrow b a))"],
  ["f x : a -> b : type", "(: (: (f x) (arrow a b)) type)"],
  ["f [x] [y:x] ([x] x) x + y", "(f (lam hole (lam #0 (+ ((lam hole #2) #0) #1))))"],
  ["a <- {x} b -> x", "(arrow (pi hole (arrow b #0)) a)"],
  ["([x] x) x", "((lam hole #0) x)"],
])("%s", (text, expected) => {
  expect(parse(text)).toBe(expected);
});

test.each([
  ["a + b ; c", "+ and ; have the same precedence"],
  ["a == b == c", "== and == have the same precedence"],
  ["~ a + b", "~ and + have the same precedence"],
  ["a -> b <- c", "-> and <- have the same precedence"],
  ["+ a", "+ has no left operand"],
  ["a + * b", "it follows the operator +"],
  ["a ->", "-> has no right operand"],
  ['["x"] a', "cannot be bound"],
  ["[x y] a", "expected ':' or ']'"],
])("%s is refused", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("nesting has a stated limit", () => {
  expect(() => parse(`${"a -> ".repeat(MAX_NESTING)}a`)).toThrow("limit of 1,000,000");
});

test("positions count code points, with any line ends, in any order", () => {
  const text = "\ufeffa\r\n𝒜 b\r\rc\nd";
  const locator = new Locator({ file: "f", text });
  const place = (name: string) => Object.values(locator.position(text.indexOf(name))).join(":");
  expect(["a", "b", "d", "c", "b"].map(place)).toEqual(["f:1:1", "f:2:3", "f:5:1", "f:4:1", "f:2:3"]);
});

test("an excerpt is short and holds no control character", () => {
  const text = `${"x ".repeat(5000)}\x1b bad ${"y ".repeat(5000)}`;
  const start = text.indexOf("bad");
  const [line, marker] =
    new Locator({ file: "f", text }).error({ start, end: start + 3 }, "").excerpt?.split("\n") ?? [];
  expect(line.length).toBeLessThan(220);
  expect(line).not.toContain("\x1b");
  expect(marker.indexOf("^^^")).toBe(line.indexOf("bad"));
});

test("spelling allows a slip or two, and no more", () => {
  const guesses = ["ndoe", "NODE", "subtyp_refl", "graph", "y"].map((word) =>
    closest(word, ["node", "subtype-refl", "x"]),
  );
  expect(guesses).toEqual(["node", "node", "subtype-refl", undefined, undefined]);
});
