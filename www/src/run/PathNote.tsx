import type { Lasso, PathKind } from "../../wasm/zonelab";

/** What a path is called, and why it counts. */
function wording(path: PathKind, lasso: Lasso | undefined): [string, string] {
  if (path === "timelock")
    return [
      "A timelock",
      "The path ends where no step is possible and time cannot pass. UPPAAL counts it as a whole path.",
    ];
  if (path === "zeno" && lasso?.kind === "zeno")
    return [
      "A loop in zero time",
      "The same steps repeat for ever while the clocks stand still. UPPAAL counts such a Zeno path.",
    ];
  if (path === "zeno")
    return [
      "A loop whose delays change",
      "The same steps repeat for ever. UPPAAL counts the path even if its delays add up to a bounded time.",
    ];
  if (lasso?.kind === "waiting")
    return ["Waiting for ever", "No invariant or urgency forces another step, so time may simply pass."];
  return ["An endless loop", "The same steps repeat for ever, and time goes on."];
}

/** Says which kind of maximal path answers an `A<>`, an `E[]` or a `-->`. */
export function PathNote({ path, lasso }: { path: PathKind; lasso?: Lasso }) {
  const [name, meaning] = wording(path, lasso);
  return (
    <p class="path-note hint">
      <b>{name}</b> {meaning}
    </p>
  );
}
