// The comment that says where the locations are drawn.

/** The comment that holds the drawing. */
export interface Coordinates {
  start: number;
  /** From here to `to` it holds its numbers. */
  from: number;
  to: number;
  /** Only blanks follow it. */
  isLast: boolean;
}

export function findCoordinates(source: string): Coordinates | undefined {
  const opening = /^\/\* coordinates(?=\n\s*(process\s|\*\/))/m.exec(source);
  if (!opening) return undefined;
  const [from, to] = [opening.index + opening[0].length, source.indexOf("*/", opening.index)];
  return to < 0 ? undefined : { start: opening.index, from, to, isLast: source.slice(to).trimEnd() === "*/" };
}

/** Whether two texts differ at most in the coordinates at their ends. They then have the same model, at the same offsets. */
export function isSameModel(one: string, other: string): boolean {
  if (one === other) return true;
  const [own, others] = [one, other].map(findCoordinates);
  const before = (text: string, comment?: Coordinates) =>
    text.slice(0, comment?.isLast ? comment.start : undefined).trimEnd();
  return Boolean(own?.isLast || others?.isLast) && before(one, own) === before(other, others);
}
