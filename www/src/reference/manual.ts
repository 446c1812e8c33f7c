// The entries of the reference: each heading of these pages of the manual that is followed by a line of keywords.

import { Lexer, type MarkedToken } from "marked";
import drawing from "../../../docs/drawing.md?raw";
import glossary from "../../../docs/glossary.md?raw";
import language from "../../../docs/language.md?raw";
import usage from "../../../docs/page.md?raw";
import tchecker from "../../../docs/tchecker.md?raw";
import uppaal from "../../../docs/uppaal.md?raw";

export interface Entry {
  /** The page and the anchor, as links have them: `language.guards`. */
  id: string;
  page: string;
  /** The heading above its own. */
  section: string;
  title: string;
  /** The words and signs of the language that it explains. */
  syntax: string[];
  /** Those, and the other words by which it is found. */
  keywords: string[];
  body: MarkedToken[];
}

const KEYWORDS = "Keywords: ";

/** A heading's anchor, as a host of Markdown makes it. */
const anchor = (title: string) =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, "")
    .replaceAll(" ", "-");

function read(page: string, source: string): Entry[] {
  const [entries, headings]: [Entry[], string[]] = [[], []];
  let entry: Entry | undefined;
  for (const token of Lexer.lex(source) as MarkedToken[]) {
    if (token.type === "heading") {
      headings.splice(token.depth - 1, Infinity, token.text);
      entry = undefined;
    } else if (token.type === "paragraph" && token.text.startsWith(KEYWORDS)) {
      const [title = "", section = title] = headings.toReversed();
      const written = token.text.slice(KEYWORDS.length).split(", ");
      const keywords = written.map((word) => word.replaceAll("`", ""));
      const syntax = keywords.filter((word, at) => word !== written[at]);
      entry = { id: `${page}.${anchor(title)}`, page, section, title, syntax, keywords, body: [] };
      entries.push(entry);
    } else entry?.body.push(token);
  }
  return entries;
}

const PAGES = { language, drawing, page: usage, glossary, uppaal, tchecker };

export const ENTRIES = Object.entries(PAGES).flatMap(([page, source]) => read(page, source));

/** The entry that a link on this page of the manual leads to. A link to a section or a page leads to its first. */
export function linked(target: string, from: string): Entry | undefined {
  const [file, place] = target.split("#");
  const entries = ENTRIES.filter(({ page }) => (file ? `${page}.md` === file : page === from));
  return entries.find(({ title, section }) => !place || [title, section].map(anchor).includes(place));
}
