export const APPEND = `nat : type. z : nat. s : nat -> nat.
list : type. nil : list. cons : nat -> list -> list.
append : list -> list -> list -> type.
app-nil : append nil L L.
app-cons : append L1 L2 L3 -> append (cons X L1) L2 (cons X L3).
`;

export const TERMS = "tm : type. c : tm. app : tm -> tm -> tm. lam : (tm -> tm) -> tm. p : tm -> type.";
