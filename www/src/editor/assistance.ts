// Completion and search, which are loaded when the editor is first used.

import { acceptCompletion, autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { search, searchKeymap } from "@codemirror/search";
import type { Text } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { SymbolKind } from "../../wasm/zonelab";
import { inspection } from "../state/model";
import { CLAIM_WORDS, KEYWORDS, STYLE_OF } from "./languages";

const DESCRIPTIONS: Record<SymbolKind, string> = {
  constant: "constant",
  integer: "integer",
  history: "history clock",
  future: "future clock",
  event: "event",
  channel: "channel",
  process: "process",
  location: "location",
};

/** A name that is being declared is new, so there is nothing to offer. */
const DECLARING = /\b(const|int|clock|history|future|timer|event|channel|process|location)\s+(\w+\s*,\s*)*$/;

/** `to` stands only after `leads`, so the two are offered together. */
const CLAIM_PHRASES = CLAIM_WORDS.filter((word) => word !== "to").map((word) => (word === "leads" ? "leads to" : word));

const CHECK_LINE = /(^|\{)\s*check\s/;

/** Whether the line at this offset starts a check, or is indented under one. */
function isInCheck(text: Text, offset: number): boolean {
  let line = text.lineAt(offset);
  while (line.number > 1 && /^\s/.test(line.text) && !CHECK_LINE.test(line.text)) line = text.line(line.number - 1);
  return CHECK_LINE.test(line.text);
}

function complete(context: CompletionContext) {
  const { language: own = "zonelab", symbols = [] } = inspection.peek() ?? {};
  const inCheck = isInCheck(context.state.doc, context.pos);
  const language = inCheck ? "zonelab" : own;
  const zonelab = language === "zonelab";
  const word = context.matchBefore(zonelab ? /[\p{L}\p{N}_]*/u : /[\p{L}\p{N}_.]*/u) ?? { from: context.pos, text: "" };
  const before = context.state.sliceDoc(context.state.doc.lineAt(word.from).from, word.from).slice(-500);
  const inRemarkOrQuotation = /#|\/\/|["“]/.test(before.replace(/["“][^"”]*["”]/g, ""));
  if (inRemarkOrQuotation || /^\d/.test(word.text) || (zonelab && DECLARING.test(before))) return null;

  const owner = zonelab ? /([\p{L}_][\p{L}\p{N}_]*)(?:\([^()]*\))?\.$/u.exec(before)?.[1] : undefined;
  if (!word.text && !owner && !context.explicit) return null;
  const only = /((^|[^-])->|→)\s*$/.test(before)
    ? ["location"]
    : /\bon\s+$/.test(before)
      ? ["event", "channel"]
      : undefined;
  const fitting = symbols.filter((symbol) => (owner ? symbol.owner === owner : (only?.includes(symbol.kind) ?? true)));
  const names = fitting.map(({ name, kind }) => ({
    label: name,
    detail: DESCRIPTIONS[kind],
    type: STYLE_OF[kind],
    boost: 1,
  }));
  const others = [
    ...(zonelab ? ["since", "until"] : before.trim() ? [] : ["check"]),
    ...(inCheck ? CLAIM_PHRASES : []),
  ];
  const words = owner || only ? [] : [...KEYWORDS[language], ...others];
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
