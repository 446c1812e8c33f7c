/** Lines such as `}` are in every model. */
const linesOf = (text: string) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line.length > 3);

/** How many characters two texts share at their start and at their end, none counted twice. */
export function commonEnds(before: string, after: string): [number, number] {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  while (start + end < shorter && before[start] === after[start]) start++;
  return [start, end];
}

/** Whether `after` is `before` with some edits, and not another text: half of it is still there. */
export function isVersionOf(before: string, after: string): boolean {
  const [start, end] = commonEnds(before, after);
  if (2 * (start + end) > before.length) return true;
  const [lines, kept] = [linesOf(before), new Set(linesOf(after))];
  return 2 * lines.filter((line) => kept.has(line)).length > lines.length;
}
