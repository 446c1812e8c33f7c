// Finds entries by keyword, synonym, sign, title or text, in that order of weight.

import type { Entry } from "./manual";

const plain = (text: string) => text.toLowerCase().replace(/\s+/g, " ").trim();

/** Words that a question has, and that tell no two entries apart. */
const FILLERS = new Set("a an the how what why is are does i to of my can mean write".split(" "));

const isWord = (term: string) => /^[\p{L}\p{N}]/u.test(term);

/** A word is found at the start of a word, and a sign anywhere. */
function occurs(term: string, text: string): boolean {
  const before = text.split(term).slice(0, -1);
  return before.some((piece) => !isWord(term) || !/[\p{L}\p{N}]$/u.test(piece));
}

function weigh(entry: Entry, term: string): number {
  const [title, keywords] = [plain(entry.title), entry.keywords.map(plain)];
  const place = keywords.indexOf(term);
  const inTitle = title === term || title === `${term}s` ? 100 : occurs(term, title) ? 20 : 0;
  // An entry lists first what it is chiefly about.
  if (place >= 0) return inTitle + 100 - place;
  const inKeywords = keywords.some((keyword) => occurs(term, keyword)) ? 20 : 0;
  const inText = entry.body.some(({ type, raw }) => type !== "code" && occurs(term, plain(raw)));
  return inTitle + inKeywords + (inText ? 1 : 0);
}

/** "guards" and "resetting" also find "guard" and "reset". */
function weighForms(entry: Entry, term: string): number {
  const stem = term.replace(/(?<=\p{L}{3})(s|ed|ing)$/u, "").replace(/(\p{L})\1$/u, "$1");
  return Math.max(weigh(entry, term), stem === term ? 0 : weigh(entry, stem) * 0.9);
}

/** The entries that have every word of the query, best first. Those of the `preferred` page win a near tie. */
export function search(entries: Entry[], query: string, preferred: string): Entry[] {
  const phrase = plain(query.replaceAll("`", "").replace(/(?<=\s\p{L}+)\?\s*$/u, ""));
  const words = phrase.split(" ").filter((word) => !FILLERS.has(word));
  const ranked = (terms: string[]) => {
    const score = (entry: Entry) => {
      const weights = terms.map((term) => weighForms(entry, term));
      const sum = weights.includes(0) ? 0 : weights.reduce((a, b) => a + b, 0);
      return (2 * weighForms(entry, phrase) + sum) * (entry.page === preferred ? 1.25 : 1);
    };
    const scored = entries.map((entry) => ({ entry, score: score(entry) })).filter(({ score }) => score > 0);
    return scored.sort((a, b) => b.score - a.score).map(({ entry }) => entry);
  };
  // `c!`, `x:=0` and `since(a)` are found by their signs and keywords, whatever the names in them.
  const isKnown = (word: string) => entries.some(({ keywords }) => keywords.map(plain).includes(word));
  return ranked(words.flatMap((word) => (isKnown(word) ? word : (word.match(/\p{L}{2,}|[^\p{L}\p{N}(),]+/gu) ?? []))));
}
