/** Lines such as `}` are in every model. */
const linesOf = (text: string) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line.length > 3);

/** Whether `after` is `before` with some edits, and not another text: half of it is still there. */
export function isVersionOf(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  if (2 * (start + end) > before.length) return true;
  const [lines, kept] = [linesOf(before), new Set(linesOf(after))];
  return 2 * lines.filter((line) => kept.has(line)).length > lines.length;
}
