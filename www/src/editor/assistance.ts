// Completion and search, which are loaded when the editor is first used.

import { acceptCompletion, autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import type { Text } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { Symbol as Declared, SymbolKind } from "../../wasm/zonelab";
import { inspection, model } from "../state/model";
import { CLAIM_WORDS, KEYWORDS, LATER_WORDS, STYLE_OF } from "./languages";

const DESCRIPTIONS: Record<SymbolKind, string> = {
  constant: "constant",
  integer: "integer",
  history: "history clock",
  future: "future clock",
  event: "event",
  channel: "channel",
  process: "process",
  location: "location",
  function: "function",
  type: "type",
};

/** A name that is being declared is new, so there is nothing to offer. */
const DECLARING =
  /\b(const|int|bool|define|clock|history|future|timer|event|channel|process|location)\s+(\w+\s*,\s*)*$/;

const DECLARING_IN_UPPAAL = /\b(int|bool|void|clock|chan|process|state|branchpoint|select)\s+(\w+\s*,\s*)*$/;

/** `to` stands only after `leads`, so the two are offered together. */
const CLAIM_PHRASES = CLAIM_WORDS.filter((word) => word !== "to").map((word) => (word === "leads" ? "leads to" : word));

const CHECK_LINE = /(^|\{)\s*check\s/;

/** Whether the line at this offset starts a check, or is indented under one. */
function isInCheck(text: Text, offset: number): boolean {
  let line = text.lineAt(offset);
  while (line.number > 1 && /^\s/.test(line.text) && !CHECK_LINE.test(line.text)) line = text.line(line.number - 1);
  return CHECK_LINE.test(line.text);
}

/** What may follow `owner.`. An UPPAAL process may have a name of its own, which no declaration has as its owner. */
function membersOf(owner: string, symbols: Declared[]): Declared[] {
  const declared = symbols.filter((symbol) => symbol.owner === owner);
  const outline = model.peek()?.outline;
  if (declared.length > 0 || !outline) return declared;
  const locations = outline.processes.find(({ name }) => name === owner)?.locations ?? [];
  const own = (all: { name: string }[], kind: SymbolKind) =>
    [...new Set(all.flatMap(({ name }) => (name.startsWith(`${owner}.`) ? name.split(/[.[]/, 2).slice(1) : [])))].map(
      (name) => ({ name, kind, owner }),
    );
  return [
    ...locations.map(({ name }): Declared => ({ name, kind: "location", owner })),
    ...own(outline.clocks, "history"),
    ...own(outline.ints, "integer"),
  ];
}

function complete(context: CompletionContext) {
  const { language: own = "zonelab", symbols = [] } = inspection.peek() ?? {};
  const inCheck = isInCheck(context.state.doc, context.pos);
  const language = inCheck ? "zonelab" : own;
  const zonelab = language === "zonelab";
  const hasMembers = language !== "tchecker";
  const word = context.matchBefore(hasMembers ? /[\p{L}\p{N}_]*/u : /[\p{L}\p{N}_.]*/u) ?? {
    from: context.pos,
    text: "",
  };
  const before = context.state.sliceDoc(context.state.doc.lineAt(word.from).from, word.from).slice(-500);
  const inRemarkOrQuotation = /#|\/\/|["“]/.test(before.replace(/["“][^"”]*["”]/g, ""));
  const inBlockComment = syntaxTree(context.state).resolveInner(context.pos, -1).name === "remark";
  const isDeclaring = hasMembers && (zonelab ? DECLARING : DECLARING_IN_UPPAAL).test(before);
  if (inRemarkOrQuotation || inBlockComment || isDeclaring || /^\d/.test(word.text)) return null;

  const owner = hasMembers ? /([\p{L}_][\p{L}\p{N}_]*)(?:\([^()]*\))?\.$/u.exec(before)?.[1] : undefined;
  if (!word.text && !owner && !context.explicit) return null;
  const only = /((^|[^-])->|→)\s*$/.test(before)
    ? ["location"]
    : (language === "uppaal" ? /\bsync\s+$/ : /\bon\s+$/).test(before)
      ? ["event", "channel"]
      : undefined;
  const fitting = owner ? membersOf(owner, symbols) : symbols.filter(({ kind }) => only?.includes(kind) ?? true);
  const names = fitting.map(({ name, kind }) => ({
    label: name,
    detail: DESCRIPTIONS[kind],
    type: STYLE_OF[kind],
    boost: 1,
  }));
  const others = [
    ...(zonelab ? ["since", "until", "min", "max", ...LATER_WORDS] : before.trim() ? [] : ["check"]),
    ...(inCheck ? CLAIM_PHRASES : []),
  ];
  const words = owner || only ? [] : [...new Set([...KEYWORDS[language], ...others])];
  const options = [...names, ...words.map((label) => ({ label }))].filter(({ label }) =>
    label.toLowerCase().startsWith(word.text.toLowerCase()),
  );
  // Once the word is whole, Enter must make a new line.
  return !context.explicit && options.some(({ label }) => label === word.text) ? null : { from: word.from, options };
}

export const assistance = [
  autocompletion({ override: [complete], icons: false, optionClass: ({ type }) => type ?? "" }),
  search({ top: true }),
  // Tab leaves the editor unless there is a completion to accept.
  keymap.of([...searchKeymap, { key: "Tab", run: acceptCompletion }]),
];
