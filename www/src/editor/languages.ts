// Colours for both languages. Only the core parses; the colouring looks at one token at a time.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { Tag } from "@lezer/highlight";
import type { Symbol as Declared, Language, SymbolKind } from "../../wasm/zonelab";

export const KEYWORDS: Record<Language, string[]> = {
  zonelab: `accepting always and automaton channel check clock committed const deadlock do event exists false finally
    for forall future history implies in inf initial initially int invariant location never not on or process reach
    release reset start stop timelock timeout timer true urgent when`.split(/\s+/),
  tchecker: `clock committed do edge else end event gta_program history history_inf history_zero if INF inf initial int
    invariant labels local location nop normal process prophecy provided sync system then timer type urgent
    while`.split(/\s+/),
};

/** The words of claims and bounds. A model may declare any of them as a name, and it then stays that name. */
export const CLAIM_WORDS = ["eventually", "leads", "to", "within", "zeno", "max", "min", "time"];

/** The checks that may follow a TChecker model are written in zonelab's language. */
const CHECKS_BEGIN = /^\s*(check|for)(\s|$)/;

const STYLES = ["keyword", "remark", "quotation", "history", "future", "event"] as const;
export type Style = (typeof STYLES)[number];

export const STYLE_OF: Partial<Record<SymbolKind, Style>> = {
  history: "history",
  future: "future",
  event: "event",
  channel: "event",
};

const tags = Object.fromEntries(STYLES.map((style) => [style, Tag.define()])) as Record<Style, Tag>;

export const highlighting = syntaxHighlighting(
  HighlightStyle.define(STYLES.map((style) => ({ tag: tags[style], class: style }))),
);

export const WORD: Record<Language, RegExp> = {
  zonelab: /^[\p{L}_][\p{L}\p{N}_]*/u,
  tchecker: /^[\p{L}_][\p{L}\p{N}_.]*/u,
};

/** The word after one of these keywords is a name, even if it is spelt like a keyword. */
const BEFORE_NAME = ["->", "→", ".", "location", "event", "channel", "on"];
const ACTIONS = ["reset", "release", "start", "stop", "timeout"];

interface State {
  /** That of the text here: a TChecker model's gives way to zonelab's at its first check. */
  language: Language;
  previous: string;
  /** The braces that are open. */
  depth: number;
  /** The process being declared, whose own names go first. */
  owner?: string;
}

export function languageSupport(language: Language, symbols: Declared[]) {
  const kinds = new Map<string, SymbolKind>();
  for (const { name, kind, owner } of symbols) {
    if (owner) kinds.set(`${owner} ${name}`, kind);
    if (!kinds.has(name) || (!owner && kind !== "location")) kinds.set(name, kind);
  }

  function styleOfWord(word: string, stream: StringStream, { language, previous, owner }: State): Style | undefined {
    const isKeyword = KEYWORDS[language].includes(word);
    const kind = kinds.get(`${owner} ${word}`) ?? kinds.get(word);
    if (language === "tchecker")
      return isKeyword && (!kind || stream.match(/^\s*:/, false)) ? "keyword" : kind && STYLE_OF[kind];
    if (stream.match(/^\s*\(/, false) && (word === "since" || word === "until")) {
      return word === "since" ? "history" : "future";
    }
    if (stream.match(/^\s*(->|→)/, false) || previous === "->" || previous === "→") return undefined;
    const acts =
      ACTIONS.includes(word) && (previous === "do" || (previous === "," && stream.match(/^ +\p{L}/u, false)));
    const named = BEFORE_NAME.includes(previous) || (kind !== undefined && ACTIONS.includes(word) && !acts);
    return (isKeyword || (!kind && CLAIM_WORDS.includes(word))) && !named ? "keyword" : kind && STYLE_OF[kind];
  }

  return StreamLanguage.define<State>({
    name: language,
    tokenTable: tags,
    languageData: {
      commentTokens: { line: "#" },
      indentOnInput: /^\s*\}$/,
    },
    startState: () => ({ language, previous: "", depth: 0 }),
    indent: (state, after, { unit }) => unit * Math.max(0, state.depth - Number(after.startsWith("}"))),
    token(stream, state) {
      if (stream.sol() && state.depth === 0 && CHECKS_BEGIN.test(stream.string)) state.language = "zonelab";
      const zonelab = state.language === "zonelab";
      if (stream.eatSpace()) return null;
      if (stream.match(zonelab ? /^(#|\/\/).*/ : /^#.*/)) return "remark";
      let style: Style | undefined;
      if (zonelab && stream.match(/^["“][^"”]*["”]?/)) style = "quotation";
      else if (stream.match(WORD[state.language])) style = styleOfWord(stream.current(), stream, state);
      else if (!stream.match(/^(--?>|\d+)/)) stream.next();

      const token = stream.current();
      if (zonelab && state.previous === "process") state.owner = token;
      if (token === "{") state.depth++;
      if (token === "}") state.depth = Math.max(0, state.depth - 1);
      if (token === "}" && state.depth === 0) state.owner = undefined;
      state.previous = token;
      return style ?? null;
    },
  });
}
