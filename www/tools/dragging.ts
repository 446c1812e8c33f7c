// How smoothly a location of a large automaton follows the pointer.

import type { Page } from "@playwright/test";
import { fragment } from "./browser.ts";

const [ACROSS, DOWN] = [10, 5];
const MOVES = 300;

/** 50 locations on a grid, each with labelled edges to the right and downward. */
function grid(): string {
  const cells = Array.from({ length: ACROSS * DOWN }, (_, at) => at);
  const locations = cells.map((at) => `${at === 0 ? "initial " : ""}location l${at} invariant x <= 9`);
  const rightward = cells.filter((at) => (at + 1) % ACROSS > 0).map((at) => `l${at} -> l${at + 1} on a when x > 1`);
  const downward = cells.slice(0, -ACROSS).map((at) => `l${at} -> l${at + ACROSS} do reset x`);
  const places = cells.map((at) => `  l${at} ${130 * (at % ACROSS)},${120 * Math.floor(at / ACROSS)}`);
  const body = [...locations, ...rightward, ...downward].join("\n");
  return `event a\nprocess P {\nclock x\n${body}\n}\n/* coordinates\nprocess P\n${places.join("\n")}\n*/\n`;
}

/** Drags a location round a circle, one move to a frame. Gives the milliseconds between the frames that moved it. */
export async function dragIntervals(page: Page, address: string): Promise<number[]> {
  await page.goto(address + fragment(grid(), { draw: 1 }));
  const location = '[data-location="l24"] > rect';
  await page.waitForSelector(location);
  await page.waitForTimeout(8000);
  const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator(location).boundingBox()) ?? {};
  const [left, top] = [x + width / 2, y + height / 2];
  await page.mouse.move(left, top);
  await page.mouse.down();
  // The moves come from within the page, since a round trip to the browser for each would set the pace.
  const intervals = await page.evaluate<number[]>(`(async () => {
    const [surface, intervals] = [document.querySelector(".automata"), []];
    const where = () => JSON.stringify(document.querySelector('${location}').getBoundingClientRect());
    for (let move = 0, last = await new Promise(requestAnimationFrame); move < ${MOVES}; move++) {
      const [clientX, clientY, before] = [${left} + 24 * Math.cos(move / 4), ${top} + 24 * Math.sin(move / 4), where()];
      surface.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, buttons: 1, clientX, clientY }));
      const now = await new Promise(requestAnimationFrame);
      if (where() === before) continue;
      intervals.push(now - last);
      last = now;
    }
    return intervals;
  })()`);
  await page.mouse.up();
  return intervals;
}
