// The page's reader of links, run in Node, where it can be given every damaged form of a link.

import { expect, test } from "@playwright/test";
import { formatLink, MAX_LINK_LENGTH, pack, parseFragment, unpack } from "../src/sharing/link.ts";
import { SERVER } from "./models.ts";

const SIGNS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_+/=&%# "];

/** What opening this fragment comes to. */
async function outcome(fragment: string): Promise<string> {
  const { packed, crc } = parseFragment(fragment);
  if (packed === undefined) return "no link";
  return unpack(packed, crc).then(
    (text) => (text === SERVER ? "the same model" : "another model"),
    () => "an error",
  );
}

async function outcomes(fragments: string[]): Promise<string[]> {
  const seen = new Set<string>();
  for (const fragment of fragments) seen.add(await outcome(fragment));
  return [...seen].sort();
}

/** The text with one character replaced, inserted or deleted, in every way. */
const changes = (text: string) =>
  [...text].flatMap((_, at) => {
    const [before, after] = [text.slice(0, at), text.slice(at + 1)];
    return [before + after, ...SIGNS.flatMap((sign) => [before + sign + after, before + sign + text.slice(at)])];
  });

test("no change of one character opens another model", async () => {
  const link = formatLink("", await pack(SERVER), { step: "1" });
  const changed = changes(link.slice(1)).map((rest) => `#${rest}`);
  expect(await outcomes(changed)).toEqual(["an error", "the same model"]);
});

test("without the checksum, some changes do open another model", async () => {
  const packed = await pack(SERVER);
  const changed = [...packed].map((_, at) => `#m=${packed.slice(0, at)}A${packed.slice(at + 1)}`);
  expect(await outcomes(changed)).toContain("another model");
});

test("a link that is cut short in its model or its checksum gives an error", async () => {
  const link = formatLink("", await pack(SERVER), {});
  const cuts = (from: number, to: number) => Array.from({ length: to - from }, (_, at) => link.slice(0, from + at));
  const modelEnd = link.indexOf("&crc");
  expect(await outcomes([...cuts("#m".length, modelEnd), ...cuts(modelEnd + "&crc".length, link.length)])).toEqual([
    "an error",
  ]);
});

test("a link that was wrapped over two lines still opens", async () => {
  const link = formatLink("", await pack(SERVER), {});
  expect(await outcome(`${link.slice(0, 70)}%0A%20${link.slice(70)}`)).toBe("the same model");
});

test("the limit on length counts the whole link", () => {
  const rest = formatLink("https://example.org/", "", { view: "zones" }).length;
  const withModel = (length: number) => formatLink("https://example.org/", "A".repeat(length), { view: "zones" });
  expect(withModel(MAX_LINK_LENGTH - rest)).toHaveLength(MAX_LINK_LENGTH);
  expect(() => withModel(MAX_LINK_LENGTH - rest + 1)).toThrow("too large for a link");
});
