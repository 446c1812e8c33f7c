// Chooses a curve and a spot for each thing that is to be drawn, so that they get in each other's way least.
// Nothing is random and each choice looks only at what is near, so a small change to an automaton stays small.

import type { Point } from "../graphviz/client";
import { type Curve, clears, type Spot } from "./candidates";
import { CLASH, type Scene } from "./scene";
import { samples } from "./splines";

/** An arrow with its label, a start arrow, or a caption. Its options come cheapest first. */
export interface Task {
  /** Its number in the scene. Its words have the next. */
  owner: number;
  /** The owners of the locations that it belongs to. */
  ends: number[];
  curves?(): Iterable<Curve>;
  spots?(line: Point[]): Iterable<Spot>;
}

export interface Choice {
  curve: Curve;
  line: Point[];
  spot?: Spot;
}

const NO_CURVE: Curve[] = [{ cost: 0, spline: [] }];
const ENDLESS = Number.POSITIVE_INFINITY;
/** A choice that costs no more than this is not worth moving its neighbours for. */
const FAIR = 28;
const ROUNDS = 4;
/** The most neighbours that make way for one task. */
const NEIGHBOURS = 7;

const homeOf = (task: Task) => (task.curves ? undefined : task.ends[0]);

/** The cheapest choice in the scene as it is. It takes the best so far once the scene has done `until` work. */
export function choose(scene: Scene, task: Task, until = ENDLESS): Choice & { cost: number } {
  let best = { curve: NO_CURVE[0], line: [], cost: ENDLESS } as Choice & { cost: number };
  for (const curve of task.curves?.() ?? NO_CURVE) {
    if (curve.cost >= best.cost || (scene.work > until && best.cost < ENDLESS)) break;
    const line = samples(curve.spline);
    const bare = curve.cost + scene.costOfLine(line, task.ends, best.cost - curve.cost);
    if (bare >= best.cost) continue;
    if (!task.spots) best = { curve, line, cost: bare };
    for (const spot of task.spots?.(line) ?? []) {
      if (bare + spot.cost >= best.cost) break;
      const cost = bare + spot.cost + scene.costOfWords(spot, homeOf(task));
      if (cost >= best.cost) continue;
      const whole = cost + (clears(spot, line) ? 0 : CLASH);
      if (whole < best.cost) best = { curve, line, spot, cost: whole };
    }
  }
  return best;
}

/** Draws the tasks into the scene, and improves on that until the scene has done `effort` more work. */
export function settle(scene: Scene, tasks: Task[], effort: number): { choices: Map<Task, Choice>; cost: number } {
  const choices = new Map<Task, Choice>();
  const until = scene.work + effort;
  const put = (task: Task, choice: Choice) => {
    choices.set(task, choice);
    scene.addLine(task.owner, choice.line);
    if (choice.spot) scene.addWords(task.owner + 1, choice.spot);
  };
  const lift = (task: Task) => {
    scene.remove(task.owner);
    scene.remove(task.owner + 1);
    return choices.get(task) as Choice;
  };
  /** What a choice that is not in the scene costs, and the owners of what is in its way. */
  const price = (task: Task, { curve, line, spot }: Choice) => {
    let cost = curve.cost + scene.costOfLine(line, task.ends);
    const hindrances = [...scene.charges.keys()];
    if (spot) {
      cost += spot.cost + scene.costOfWords(spot, homeOf(task)) + (clears(spot, line) ? 0 : CLASH);
      hindrances.push(...scene.charges.keys());
    }
    return { cost, hindrances };
  };
  const review = (task: Task) => {
    const choice = lift(task);
    const priced = price(task, choice);
    put(task, choice);
    return priced;
  };
  /** Chooses for these tasks afresh, in this order, and keeps the result if it is better. */
  const redo = (group: Task[]) => {
    const before = group.map(lift);
    const total = (choiceFor: (task: Task, at: number) => Choice) =>
      group.reduce((sum, task, at) => {
        const choice = choiceFor(task, at);
        const { cost } = price(task, choice);
        put(task, choice);
        return sum + cost;
      }, 0);
    const old = total((_, at) => before[at] as Choice);
    group.forEach(lift);
    if (total((task) => choose(scene, task)) < old - 1) return true;
    group.forEach(lift);
    for (const [at, task] of group.entries()) put(task, before[at] as Choice);
    return false;
  };

  // The arrows between locations have the least freedom, so all else first finds their bare lines in place.
  const hopeless = until + 2 * effort;
  for (const task of tasks) if (task.ends.length > 1) put(task, choose(scene, { ...task, spots: undefined }, until));
  for (const task of tasks) {
    lift(task);
    put(task, choose(scene, task, hopeless));
  }

  const byOwner = new Map(tasks.map((task) => [task.owner, task]));
  for (let round = 0, improved = true; round < ROUNDS && improved; round++) {
    improved = round === 0;
    // What is hidden comes before what is only ugly.
    for (const threshold of [CLASH, FAIR]) {
      for (const task of tasks) {
        if (scene.work > until) break;
        const { cost, hindrances } = review(task);
        if (cost < threshold) continue;
        const inTheWay = hindrances.flatMap((owner) => byOwner.get(owner) ?? byOwner.get(owner - 1) ?? []);
        const adjoining = tasks.filter(({ ends }) => ends.some((end) => task.ends.includes(end)));
        const others = [...new Set([...inTheWay, ...adjoining])].filter((other) => other !== task);
        const near = others.slice(0, NEIGHBOURS);
        const groups = [[task], ...near.map((other) => [task, other]), [task, ...near], [task, ...near.toReversed()]];
        const worthTrying = round === 0 && cost < CLASH ? groups.slice(0, 1) : groups;
        if (worthTrying.some((group) => scene.work <= until && redo(group))) improved = true;
      }
    }
  }
  return { choices, cost: tasks.reduce((sum, task) => sum + review(task).cost, 0) };
}
