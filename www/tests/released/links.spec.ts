import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { expect, test } from "../playground.ts";

/** Links as they were handed out. Add to this file, and never change what is in it. */
const LINKS: { name: string; fragment: string; verdict: "reachable"; shows: string[] }[] = JSON.parse(
  readFileSync("tests/released/links.json", "utf8"),
);

function modelOf(fragment: string): string {
  const packed = new URLSearchParams(fragment.slice(1)).get("m") ?? "";
  const text = inflateRawSync(Buffer.from(packed, "base64url")).toString();
  // The editor drops a byte-order mark, and has one kind of line break.
  return text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
}

for (const link of LINKS) {
  test(`a released link opens whole: ${link.name}`, async ({ playground, page }) => {
    await page.goto(playground.address + link.fragment);
    await playground.expectVerdict(link.verdict);
    for (const text of link.shows) await expect(page.getByRole("main")).toContainText(text);
    expect((await playground.download(playground.button("Download"))).text).toBe(modelOf(link.fragment));
  });
}
