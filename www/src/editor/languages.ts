// Colours for each language. Only the core parses; the colouring looks at one token at a time.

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
  uppaal:
    `and assign bool branchpoint broadcast chan clock commit const deadlock default do else exists false for forall
    guard if imply inf init int meta not or priority probability process return scalar select state struct sum sup sync
    system trans true typedef urgent void while xor`.split(/\s+/),
};

/** The words of claims and bounds. A model may declare any of them as a name, and it then stays that name. */
export const CLAIM_WORDS = ["eventually", "leads", "to", "within", "zeno", "max", "min", "time"];

/** Later keywords. Models from before their time may have declared them, so they too give way to a name. */
export const LATER_WORDS = ["abs", "bool", "broadcast", "define", "else", "if", "sum"];

/** The operators of UPPAAL's queries. */
export const MODALITY = /^([AE](<>|\[\])|-->)/;

/** The checks that may follow a TChecker or UPPAAL model are written in zonelab's language. */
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

export const highlighter = HighlightStyle.define(STYLES.map((style) => ({ tag: tags[style], class: style })));
export const highlighting = syntaxHighlighting(highlighter);

export const WORD: Record<Language, RegExp> = {
  zonelab: /^[\p{L}_][\p{L}\p{N}_]*/u,
  uppaal: /^[\p{L}_][\p{L}\p{N}_$#]*/u,
  tchecker: /^[\p{L}_][\p{L}\p{N}_.]*/u,
};

const COMMENT: Record<Language, RegExp> = { zonelab: /^(#|\/\/).*/, tchecker: /^#.*/, uppaal: /^\/\/.*/ };

/** The word after one of these keywords is a name, even if it is spelt like a keyword. */
const BEFORE_NAME = ["->", "→", ".", "location", "event", "channel", "on"];
const ACTIONS = ["reset", "release", "start", "stop", "timeout"];

interface State {
  /** That of the text here: another language gives way to zonelab's at its first check. */
  language: Language;
  previous: string;
  inBlockComment?: boolean;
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
    if (language === "uppaal") {
      const named = kind !== undefined && (previous === "." || previous === "->" || !stream.match(/^\s+\w/, false));
      return isKeyword && !named ? "keyword" : kind && STYLE_OF[kind];
    }
    if (stream.match(/^\s*\(/, false) && (word === "since" || word === "until")) {
      return word === "since" ? "history" : "future";
    }
    if (stream.match(/^\s*(->|→)/, false) || previous === "->" || previous === "→") return undefined;
    const acts =
      ACTIONS.includes(word) && (previous === "do" || (previous === "," && stream.match(/^ +\p{L}/u, false)));
    const named = BEFORE_NAME.includes(previous) || (kind !== undefined && ACTIONS.includes(word) && !acts);
    const givesWay = CLAIM_WORDS.includes(word) || LATER_WORDS.includes(word);
    return (isKeyword || (!kind && givesWay)) && !named ? "keyword" : kind && STYLE_OF[kind];
  }

  return StreamLanguage.define<State>({
    name: language,
    tokenTable: tags,
    languageData: {
      commentTokens: { line: language === "uppaal" ? "//" : "#" },
      indentOnInput: /^\s*\}$/,
    },
    startState: () => ({ language, previous: "", depth: 0 }),
    indent: (state, after, { unit }) => unit * Math.max(0, state.depth - Number(after.startsWith("}"))),
    token(stream, state) {
      if (state.inBlockComment || (state.language !== "tchecker" && stream.match("/*"))) {
        state.inBlockComment = !stream.match(/^.*?\*\//);
        if (state.inBlockComment) stream.skipToEnd();
        return "remark";
      }
      if (stream.sol() && state.depth === 0 && CHECKS_BEGIN.test(stream.string)) state.language = "zonelab";
      const zonelab = state.language === "zonelab";
      if (stream.eatSpace()) return null;
      if (stream.match(COMMENT[state.language])) return "remark";
      let style: Style | undefined;
      if (zonelab && stream.match(/^["“][^"”]*["”]?/)) style = "quotation";
      else if (state.language === "uppaal" && stream.match(MODALITY)) style = "keyword";
      else if (stream.match(WORD[state.language])) style = styleOfWord(stream.current(), stream, state);
      else if (!stream.match(/^(--?>|\d+)/)) stream.next();

      const token = stream.current();
      if (state.language !== "tchecker" && state.previous === "process") state.owner = token;
      if (token === "{") state.depth++;
      if (token === "}") state.depth = Math.max(0, state.depth - 1);
      if (token === "}" && state.depth === 0) state.owner = undefined;
      state.previous = token;
      return style ?? null;
    },
  });
}
