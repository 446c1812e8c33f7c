// Everything that a link holds besides the model's text.

import { batch, signal } from "@preact/signals";

/** The pairs of a link: those of the query, `view`, `panel`, `embed`, and those of the tab and panel in view. */
export type Keys = Record<string, string>;

/** Asks for a state with these labels, or for a cycle through them. */
export type LabelQuery = { labels: string[]; cycle?: boolean; zeno?: boolean };

export const DEFAULT_TAB = "run";

/** The selected check; null stands for the first. */
export const check = signal<string | null>(null);
/** The labels asked for; null leaves the choice to the model. */
export const labels = signal<string[] | null>(null);
/** The labels are asked of a cycle, on which time must grow unless Zeno runs are allowed. */
export const cycle = signal<"divergent" | "zeno" | null>(null);
export const tab = signal(DEFAULT_TAB);
export const panel = signal<string | null>(null);
export const embedded = signal(false);

/** The smallest change that resets a parameter: an edit, another query, another model, or another link. */
export type Lifetime = "text" | "query" | "model" | "link";
const LIFETIMES: Lifetime[] = ["text", "query", "model", "link"];

/** The owner of the parameters that lay out the page. They are declared before any link is read. */
export const PAGE = "page";

/** By owner, which is the id of a tab or a panel, `automata` or `PAGE`. */
const parameters = signal<Record<string, Keys>>({});
const lifetimes = new Map<string, Lifetime>();

/** A part of a view's state that links keep. It reads and writes like a signal; undefined leaves it out of links. */
export function linkParameter(owner: string, key: string, lifetime: Lifetime) {
  lifetimes.set(`${owner} ${key}`, lifetime);
  return {
    get value(): string | undefined {
      return parameters.value[owner]?.[key];
    },
    set value(value: string | undefined) {
      const { [key]: _, ...rest } = parameters.peek()[owner] ?? {};
      parameters.value = { ...parameters.peek(), [owner]: value === undefined ? rest : { ...rest, [key]: value } };
    },
  };
}

/** The whole number in a parameter, which anyone may have written. */
export function wholeNumber(text: string | undefined): number | undefined {
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

/** The keys that the owner has declared. If its code has not loaded yet, all keys are kept for it. */
function declared(owner: string, keys: Keys, wanted: (lifetime: Lifetime) => boolean = () => true): Keys {
  if (![...lifetimes.keys()].some((name) => name.startsWith(`${owner} `))) return keys;
  const kept = Object.entries(keys).filter(([key]) => {
    const lifetime = lifetimes.get(`${owner} ${key}`);
    return lifetime && wanted(lifetime);
  });
  return Object.fromEntries(kept);
}

/** Resets the parameters that do not outlive a change of this kind. */
export function expire(change: Lifetime) {
  const outlives = (lifetime: Lifetime) => LIFETIMES.indexOf(lifetime) > LIFETIMES.indexOf(change);
  const before = parameters.peek();
  const owners = Object.entries(before).map(([owner, keys]) => [owner, declared(owner, keys, outlives)]);
  const after = Object.fromEntries(owners);
  if (JSON.stringify(after) !== JSON.stringify(before)) parameters.value = after;
}

const cycleOf = (asked: Omit<LabelQuery, "labels">) => (asked.cycle ? (asked.zeno ? "zeno" : "divergent") : null);

export function selectQuery(query: { check: string } | LabelQuery) {
  batch(() => {
    check.value = "check" in query ? query.check : null;
    labels.value = "labels" in query ? query.labels : null;
    cycle.value = "labels" in query ? cycleOf(query) : null;
    expire("query");
  });
}

const isOn = (flag: string | undefined) => flag !== undefined && flag !== "0";

export const asksForEmbed = ({ embed }: Keys) => isOn(embed);

const ownersInView = () => [PAGE, "automata", tab.value, ...(panel.value ? [panel.value] : [])];

/** Goes to the view that these keys describe, as a link would, and leaves alone what they do not mention. */
export function show(keys: Keys) {
  const { check: name, labels: list, cycle: endless, zeno, view, panel: side, embed, large, ...rest } = keys;
  if (isOn(large)) rest.fill ??= "automata";
  // An owner that has yet to load would keep the page's keys too, and bring them back into links.
  const others = Object.fromEntries(Object.entries(rest).filter(([key]) => !lifetimes.has(`${PAGE} ${key}`)));
  const own = (owner: string) => declared(owner, owner === PAGE ? rest : others);
  batch(() => {
    if (name !== undefined) selectQuery({ check: name });
    else if (list !== undefined) selectQuery({ labels: list.split(/\s*,\s*/).filter(Boolean) });
    if (name === undefined && endless !== undefined) cycle.value = cycleOf({ cycle: isOn(endless), zeno: isOn(zeno) });
    if (view !== undefined) tab.value = view;
    if (side !== undefined) panel.value = side;
    if (embed !== undefined) embedded.value = asksForEmbed(keys);
    const given = ownersInView().map((owner) => [owner, { ...parameters.peek()[owner], ...own(owner) }]);
    parameters.value = { ...parameters.peek(), ...Object.fromEntries(given) };
  });
}

/** Forgets the view of the previous model. A link starts from nothing, panel and embedding included. */
export function resetView(change: "model" | "link") {
  check.value = null;
  labels.value = null;
  cycle.value = null;
  expire(change);
  if (change === "link") {
    parameters.value = {};
    tab.value = DEFAULT_TAB;
    panel.value = null;
    embedded.value = false;
  }
}

/** The keys that lead back to this view. */
export function currentKeys(): Keys {
  const keys: Keys = {};
  if (check.value !== null) keys.check = check.value;
  if (labels.value !== null) keys.labels = labels.value.join(",");
  if (cycle.value) keys.cycle = "1";
  if (cycle.value === "zeno") keys.zeno = "1";
  if (tab.value !== DEFAULT_TAB) keys.view = tab.value;
  if (panel.value) keys.panel = panel.value;
  for (const owner of ownersInView()) Object.assign(keys, declared(owner, parameters.value[owner] ?? {}));
  if (embedded.value) keys.embed = "1";
  return keys;
}
