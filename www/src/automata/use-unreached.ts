// What no run reaches. It takes a search that nobody has asked for, so it waits for all that somebody has.

import { useEffect, useState } from "preact/hooks";
import type { Automaton, Outline, Unreached } from "../../wasm/zonelab";
import { fastBuildArrived } from "../core/builds";
import { Core, despiteInterruptions } from "../core/client";
import { isSameModel } from "../state/coordinates";
import { current, type Model, model } from "../state/model";
import { queries } from "../state/queries";
import { isAnswered } from "../state/results";

/** The search cannot be told to stop, so it has a worker to itself. */
const surveyor = new Core();
/** How long a search that is no longer wanted may go on, before its worker is ended. */
const GRACE_MS = 100;

/** For each location and each arrow of an automaton, whether no run reaches it. */
export type UnreachedIn = (automaton: Automaton) => { vertices: boolean[]; arrows: boolean[] };

/** A part of a template is unreached only if it is so in each of the processes. */
function unreachedIn(found: NonNullable<Unreached["processes"]>, outline: Outline): UnreachedIn {
  const byName = new Map(
    found.map(({ name, locations, edges }, at) => {
      const unmet = new Set(locations);
      const met = outline.processes[at]?.locations.map(({ name }) => name).filter((name) => !unmet.has(name));
      return [name, { met: new Set(met), untaken: new Set(edges) }];
    }),
  );
  const known = new WeakMap<Automaton, ReturnType<UnreachedIn>>();
  const judge: UnreachedIn = ({ observer, processes, locations, arrows }) => {
    const own = processes.map((name) => byName.get(name));
    if (observer || own.length === 0 || own.includes(undefined)) return { vertices: [], arrows: [] };
    const untaken = arrows.map(({ edges }) => edges.every((of, at) => of.every((edge) => own[at]?.untaken.has(edge))));
    const vertices = locations.map(({ locations: names, label }, at) =>
      // A branchpoint is no location: runs pass it on their way along an edge.
      names.length === 0 && !label
        ? arrows.every(({ target }, arrow) => target !== at || untaken[arrow])
        : !names.some((name) => own.some((process) => process?.met.has(name))),
    );
    return { vertices, arrows: untaken };
  };
  return (automaton) => {
    const parts = known.get(automaton) ?? judge(automaton);
    known.set(automaton, parts);
    return parts;
  };
}

/** `drawn` is the text of the automata in view. Undefined while nothing is known about that text. */
export function useUnreached(drawn: string | undefined): UnreachedIn | undefined {
  const [answer, setAnswer] = useState<{ of: Model; parts?: UnreachedIn }>();
  const about = model.value;
  const isDue = current.value && answer?.of !== about && queries.value.every(isAnswered);
  useEffect(() => {
    if (!isDue || !about) return;
    let isStale = false;
    const ask = async () => {
      await fastBuildArrived;
      const found = await despiteInterruptions<Unreached>(async () =>
        isStale ? {} : surveyor.view(about.text, "unreached", {}),
      );
      if (isStale) return;
      const parts = found.processes && unreachedIn(found.processes, about.outline);
      setAnswer({ of: about, parts });
      surveyor.terminateIfBloated();
    };
    // After a crash the drawing simply claims nothing.
    ask().catch(() => {});
    return () => {
      isStale = true;
      surveyor.terminateIfLate(GRACE_MS);
    };
  }, [isDue, about]);
  return answer && drawn !== undefined && isSameModel(answer.of.text, drawn) ? answer.parts : undefined;
}
