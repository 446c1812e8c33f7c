// Gestures in the picture of the automata, and the text that they leave.

import type { Locator, Page } from "@playwright/test";
import { expect, settledBox } from "./playground.ts";

type Spot = { x: number; y: number };

export class Picture {
  readonly pane: Locator;
  readonly form: Locator;
  readonly remark: Locator;

  constructor(readonly page: Page) {
    this.pane = page.getByRole("region", { name: "Automata" });
    this.form = page.locator(".part-form");
    this.remark = page.locator(".draw-remark");
  }

  button = (name: string) => this.pane.getByRole("button", { name, exact: true });
  location = (name: string) => this.pane.locator(`[data-location="${name}"] > rect`).last();
  field = (name: string) => this.form.locator(`[name=${name}]`);

  async settled() {
    await expect(this.pane.locator(".automata")).toHaveAttribute("aria-busy", "false");
    await expect(this.pane.locator(".outdated")).toHaveCount(0);
  }

  async centreOf(part: string | Locator): Promise<Spot> {
    await this.settled();
    const { x, y, width, height } = await settledBox(typeof part === "string" ? this.location(part) : part);
    return { x: x + width / 2, y: y + height / 2 };
  }

  async beside(name: string, dx: number, dy: number): Promise<Spot> {
    const { x, y } = await this.centreOf(name);
    return { x: x + dx, y: y + dy };
  }

  async click(part: string | Locator) {
    const { x, y } = await this.centreOf(part);
    await this.page.mouse.click(x, y);
  }

  async drag(from: Spot, ...way: Spot[]) {
    const { mouse } = this.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    for (const { x, y } of way) await mouse.move(x, y, { steps: 4 });
    await mouse.up();
  }

  async dragByFinger(from: Spot, to: Spot) {
    const session = await this.page.context().newCDPSession(this.page);
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...touchPoints: Spot[]) =>
      session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", from);
    for (const share of [0.25, 0.5, 0.75, 1]) {
      await touch("touchMove", { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    }
    await touch("touchEnd");
  }

  /** Fills in the open form, and closes it. */
  async fill(fields: Record<string, string>) {
    for (const [name, value] of Object.entries(fields)) await this.field(name).fill(value);
    await this.button("Done").click();
    await expect(this.form).toHaveCount(0);
  }

  async join(source: string, target: string, fields: Record<string, string> = {}) {
    await this.drag(await this.centreOf(source), await this.centreOf(target));
    await this.fill(fields);
  }

  async addLocation({ x, y }: Spot, fields: Record<string, string>) {
    await this.page.mouse.dblclick(x, y);
    await expect(this.field("name")).toBeFocused();
    await this.fill(fields);
  }

  /** The whole text, with its folded coordinates, from the draft that holds it. */
  text(): Promise<string> {
    return this.page.evaluate(() => {
      dispatchEvent(new Event("pagehide"));
      const keys = Object.keys(localStorage).filter((key) => key.startsWith("zonelab.draft."));
      const drafts = keys.map((key) => JSON.parse(localStorage[key])).sort((one, other) => other.saved - one.saved);
      return drafts[0]?.text ?? "";
    });
  }

  expectText = () => expect.poll(() => this.text());
}
