import { type Expr, pi } from "./expr.js";
import { etaExpand, substitute } from "./substitute.js";

/**
 * If `F x₁ … xₙ : A` for the distinct bound variables `indices`, then `F : Πx₁ … xₙ. A`, provided that this is closed.
 * `type` is A. It and the results of `typeOfBound` lie in the whole context.
 */
export function typeOfPatternHead(
  indices: readonly number[],
  type: Expr,
  typeOfBound: (index: number) => Expr,
): Expr | undefined {
  // Moves a type under the first `count` arguments alone. Any other variable in it stays loose.
  const strengthen = (expr: Expr, count: number): Expr => {
    const values = Array.from({ length: expr.loose }, (_, index) => {
      const place = indices.indexOf(index);
      return etaExpand(place >= 0 && place < count ? count - 1 - place : count, typeOfBound(index));
    });
    return substitute(expr, values.reverse());
  };
  const result = indices.reduceRight(
    (body, index, place) => pi("", strengthen(typeOfBound(index), place), body),
    strengthen(type, indices.length),
  );
  return result.loose === 0 ? result : undefined;
}
