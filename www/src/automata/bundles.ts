import type { Automaton } from "../../wasm/zonelab";

/** One arrow; or the two between a pair of locations, drawn as a lens; or all the loops of a location, drawn as one. */
export interface Bundle {
  left: number;
  right: number;
  /** Positions among the automaton's arrows. Of two, the upper comes first. */
  members: number[];
}

/** Each location's place from left to right, such that only arrows that close a cycle point back. */
function order({ locations, arrows }: Automaton): number[] {
  const seen = new Set<number>();
  const finished: number[] = [];
  const visit = (location: number) => {
    if (seen.has(location)) return;
    seen.add(location);
    for (const { source, target } of arrows) if (source === location) visit(target);
    finished.push(location);
  };
  for (const [id, { initial }] of locations.entries()) if (initial) visit(id);
  for (const id of locations.keys()) visit(id);
  return locations.map((_, id) => -finished.indexOf(id));
}

export function bundlesOf(automaton: Automaton): Bundle[] {
  const place = order(automaton);
  const pairs = new Map<string, Bundle>();
  for (const [member, { source, target }] of automaton.arrows.entries()) {
    const forward = (place[source] ?? 0) <= (place[target] ?? 0);
    const [left, right] = forward ? [source, target] : [target, source];
    const bundle = pairs.get(`${left} ${right}`) ?? { left, right, members: [] };
    pairs.set(`${left} ${right}`, bundle);
    if (forward && left !== right) bundle.members.unshift(member);
    else bundle.members.push(member);
  }
  return [...pairs.values()].flatMap((bundle) =>
    bundle.members.length === 2 || bundle.left === bundle.right
      ? [bundle]
      : bundle.members.map((member) => ({ ...bundle, members: [member] })),
  );
}
