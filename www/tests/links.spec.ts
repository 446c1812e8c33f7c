import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { crc32, inflateRawSync } from "node:zlib";
import { ALARM, SERVER, TCHECKER } from "./models.ts";
import { expect, fragment, test } from "./playground.ts";

test("Share copies a link to exactly this view", async ({ playground, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await playground.open(SERVER);
  const name = "a & b = 100% + é.";
  await playground.append(`check "${name}" reach on reply: since(reply) == 5\n`);
  await playground.button(/^a & b/).click();
  await playground.button("Back").click();
  await playground.button("Share").click();
  await expect(page.getByText("Link copied.")).toBeVisible();
  await playground.expectAccessible();
  const link: string = await page.evaluate("navigator.clipboard.readText()");
  const packed = /#m=([\w-]+)&crc=\w{8}&check=[\w%]+&step=3$/.exec(link)?.[1] ?? "";
  expect(inflateRawSync(Buffer.from(packed, "base64url")).toString()).toContain('check "a & b = 100% + é."');

  const other = await context.newPage();
  await other.goto(link);
  await expect(other.locator(".run-position")).toHaveText("Step 3 of 4");
  await expect(other.getByRole("button", { name: /^a & b/ })).toHaveAttribute("aria-current", "true");
});

test("the page opens the command's links", async ({ playground, page }) => {
  const words = ["link", "-", "--check", "within 3"];
  const link = execFileSync("../target/debug/zonelab", words, { input: `# é≤\n${SERVER}`, encoding: "utf8" });
  expect(link).toContain("&crc=");
  await page.goto(playground.address + link.slice(link.indexOf("#")).trim());
  await playground.expectVerdict("reachable");
  await expect(playground.editor).toContainText("# é≤");
});

test("a reload keeps the view of a link", async ({ playground, page }) => {
  await playground.open(TCHECKER, { unknown: "key" });
  // Until a view has loaded, any key may be one of its own.
  await expect(page.locator(".automaton")).toBeVisible();
  await page.getByRole("checkbox", { name: "home" }).check();
  await expect(page).toHaveURL(/&labels=far,home$/);
  await page.reload();
  await expect(playground.button("Reach far, home")).toBeVisible();
});

/** A model that compresses to a link of about this many characters. */
const noisy = (length: number) =>
  `${SERVER}# ${randomBytes(0.75 * length)
    .toString("base64")
    .replace(/.{4000}/g, "$&\n# ")}`;

test("Share warns of a long link, and offers the file", async ({ playground, page }) => {
  await playground.open(noisy(9000));
  await playground.button("Share").click();
  await expect(page.getByLabel("Link to this view")).toHaveValue(/#m=/);
  await expect(page.getByRole("alert")).toContainText("mail or chat may cut it");
  await playground.expectAccessible();
});

test("a model too large for a link is offered as a file, and an older link to it opens", async ({
  playground,
  page,
}) => {
  const model = noisy(1_100_000);
  await playground.open(model);
  await playground.expectVerdict("unreachable");
  await playground.button("two replies").click();
  await playground.button("Share").click();
  await expect(page.getByRole("alert")).toContainText("too large for a link");
  await expect(page.getByLabel("Link to this view")).toHaveCount(0);
  expect((await playground.download(playground.button("Download the model"))).text === model).toBe(true);
  await page.reload();
  await expect(playground.button("two replies")).toBeVisible();
});

const whole = fragment(SERVER);
const BAD_LINKS: [string, string, RegExp][] = [
  ["cut short", whole.slice(0, -12), /damaged or was cut short/],
  ["not base64", `${whole.slice(0, 30)}!*${whole.slice(30)}`, /damaged/],
  ["with another model's checksum", `${fragment(TCHECKER)}&crc=${crc32(whole.slice(3)).toString(16)}`, /damaged/],
  ["empty", "#m=", /damaged/],
  ["not UTF-8", fragment(Buffer.from([0x23, 0xff, 0xfe, 0x80])), /damaged/],
  ["that inflates past the limit", fragment(Buffer.alloc(200 << 20, " ")), /more than 16 MiB/],
];

for (const [name, bad, message] of BAD_LINKS) {
  test(`a link ${name} says so, and leaves the draft alone`, async ({ playground, page }) => {
    await playground.open(ALARM);
    await playground.append("# my own words");
    await page.goto(playground.address + bad);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(playground.editor).toContainText("# my own words");

    await page.goto("about:blank");
    await page.goto(playground.address + bad);
    await expect(page.getByRole("alert")).toContainText("Your draft is untouched.");
    await expect(playground.editor).toContainText("# my own words");
  });
}

test("markup in a name or a comment stays text, in the page and in its exports", async ({ playground, page }) => {
  const markup = "<img src=x onerror=alert(1)></svg><script>alert(2)</script>\\input{x}&amp;";
  page.on("dialog", () => expect(false, "a script ran").toBe(true));
  await playground.open(`# ${markup}\n${SERVER}check "${markup}" never on reply: since(request) > 1`, {
    check: markup,
    observer: 1,
  });
  await playground.expectVerdict("reachable");
  await expect(playground.button(markup)).toBeVisible();
  await expect(page).toHaveTitle(`${markup} · zonelab`);
  await expect(page.locator(".automaton")).toHaveCount(2);

  const exportOf = async (pane: string, format: RegExp) => {
    await page.getByRole("region", { name: pane, exact: true }).getByRole("button", { name: "Export" }).click();
    return playground.download(playground.button(format));
  };
  for (const { name, text } of [await exportOf("Automata", /^SVG/), await exportOf("Views", /^SVG/)]) {
    expect(name).toMatch(/^[\w-]+\.svg$/);
    expect(text).not.toMatch(/<script|<img/);
  }
  expect((await exportOf("Automata", /^TikZ/)).text).not.toContain("\\input");

  await playground.append(" ");
  await playground.button("Drafts").click();
  await expect(page.locator(".draft")).toContainText(markup);
  await playground.open(TCHECKER, { labels: markup });
  await expect(page.getByRole("checkbox", { name: markup })).toBeChecked();
  await expect(page.locator("#app img[src], #app script")).toHaveCount(0);
});
