/**
 * A link of a list that grows at its end and shares its beginning. Besides the link before it, each has one further
 * back, so placed that any link is found in a logarithmic number of steps (Myers's applicative random-access stack).
 */
export class Chain<Link extends Chain<Link>> {
  /** How many links there are, up to and with this one. The first stands for the empty list. */
  readonly size: number;
  private readonly jump: Link | undefined;

  constructor(readonly older: Link | undefined) {
    const far = older?.jump;
    const farther = far?.jump;
    this.size = older ? older.size + 1 : 0;
    this.jump = older && far && farther && older.size - far.size === far.size - farther.size ? farther : older;
  }

  /** The link at `place`, counted from 0 at the oldest. */
  at(this: Link, place: number): Link {
    let link = this;
    while (link.size > place + 1) link = ((link.jump as Link).size > place ? link.jump : link.older) as Link;
    return link;
  }
}
