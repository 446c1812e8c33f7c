// Where the parts of an automaton are put, with and without coordinates.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { faultsOf } from "./legibility.ts";
import { expect, type Playground, settledBox, test } from "./playground.ts";

type Places = Record<string, Record<string, number[]>>;

const faults = (page: Page) => page.locator(".automaton").evaluateAll(faultsOf);
const shafts = (page: Page) =>
  page.locator(".edge .shaft").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));

/** The centre of each location of each figure. A family is a stack of three, whose middle one has the centre. */
const places = (page: Page): Promise<Places> =>
  page.locator(".automaton").evaluateAll((figures: SVGGElement[]) => {
    const centreOf = (location: SVGGElement) => {
      const rects = [...location.querySelectorAll<SVGRectElement>(":scope > rect")];
      const { x, y, width, height } = (rects[rects.length > 2 ? 1 : 0] as SVGRectElement).getBBox();
      return [location.dataset.location, [x + width / 2, y + height / 2]];
    };
    const own = (figure: SVGGElement) => [...figure.querySelectorAll<SVGGElement>(".location")].map(centreOf);
    return Object.fromEntries(figures.map((figure) => [figure.dataset.figure, Object.fromEntries(own(figure))]));
  });

function placed(model: string, given: Places): string {
  const sections = Object.entries(given).map(([process, centres]) =>
    [`process ${process}`, ...Object.entries(centres).map(([name, centre]) => `  ${name} ${centre}`)].join("\n"),
  );
  return `${model}\n/* coordinates\n${sections.join("\n")}\n*/\n`;
}

async function show(playground: Playground, model: string, keys?: Record<string, string>) {
  await playground.page.goto("about:blank");
  await playground.open(model, keys);
  await settledBox(playground.page.locator(".automaton").first());
}

const modelsIn = (folder: string) =>
  (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.endsWith(".zl")).map((name) => folder + name);

for (const file of ["../models/", "../../shared/cases/homework/"].flatMap(modelsIn)) {
  test(`${file} opens whole and legible, and stays as it is when pinned`, async ({ playground, page }) => {
    const model = readFileSync(file, "utf8");
    await show(playground, model);
    await expect(page.locator(".automaton")).toHaveCount(model.match(/^process /gm)?.length ?? 0);
    for (const location of await page.locator(".location").all())
      await expect(location).toBeInViewport({ ratio: 0.99 });
    const scale = await page.locator(".automaton").evaluateAll(([one]: SVGGElement[]) => one?.getScreenCTM()?.a);
    expect(scale).toBeGreaterThan(0.6);
    expect(await faults(page)).toEqual([]);

    const [centres, arrows] = [await places(page), await shafts(page)];
    await show(playground, placed(model, centres));
    expect([await places(page), await shafts(page)]).toEqual([centres, arrows]);
  });
}

const station = (name: string, more = "") => `process ${name} {
  clock x
  initial location idle
  location sending invariant x <= 808
  location retry invariant x < 52
  location broken
  idle -> sending on begin do reset x
  idle -> retry on busy, collision do reset x
  idle -> idle on collision
  sending -> idle on end when x == 808
  sending -> retry on collision do reset x
  retry -> sending on begin do reset x
  retry -> retry on busy when x > 3 do reset x
  retry -> broken when x > 50
  ${more}
}
`;
const EVENTS = "event begin, end, busy, collision\n";

test("labels stay legible wherever the locations are put", async ({ playground, page }) => {
  let seed = 1;
  const random = (most: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % most;
  };
  const scattered = () => {
    const centres: [number, number][] = [];
    while (centres.length < 4) {
      const [x, y] = [random(560), random(320)];
      if (centres.every((other) => Math.hypot((other[0] - x) / 130, (other[1] - y) / 90) > 1)) centres.push([x, y]);
    }
    return Object.fromEntries(["idle", "sending", "retry", "broken"].map((name, at) => [name, centres[at] ?? []]));
  };
  const names = Array.from({ length: 16 }, (_, at) => `S${at}`);
  for (let round = 0; round < 3; round++) {
    const given = Object.fromEntries(names.map((name) => [name, scattered()]));
    await show(playground, placed(EVENTS + names.map((name) => station(name)).join(""), given), { process: "*" });
    expect(await places(page)).toEqual(given);
    expect(await faults(page)).toEqual([]);
  }
});

test("locations without coordinates are put around the others", async ({ playground, page }) => {
  const given = { idle: [-40, 25], sending: [170, 25] };
  await show(playground, placed(EVENTS + station("S", "location apart"), { S: given }));
  expect((await places(page)).S).toMatchObject(given);
  expect(await faults(page)).toEqual([]);
});

test("a new edge leaves the other arrows where they were", async ({ playground, page }) => {
  const given = { S: { idle: [0, 0], sending: [220, 0], retry: [220, 170], broken: [440, 170] } };
  await show(playground, placed(EVENTS + station("S"), given));
  const before = await shafts(page);
  await show(playground, placed(EVENTS + station("S", "broken -> sending on begin"), given));
  expect((await shafts(page)).slice(0, -1)).toEqual(before);
});

test("each loop and each parallel edge can be clicked by itself", async ({ playground, page }) => {
  const edges = [1, 2, 3, 4, 5, 6, 7].map((at) => `a -> ${at > 3 ? "a" : "b"} when x > ${at}`);
  await show(playground, `process P {\nclock x\ninitial location a\nlocation b\n${edges.join("\n")}\n}`);
  expect(await faults(page)).toEqual([]);
  const hits = await page.locator(".edge .shaft").evaluateAll((paths: SVGPathElement[]) =>
    paths.map((path) => {
      const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM() ?? {});
      return document.elementFromPoint(x, y)?.closest<SVGGElement>("[data-arrow]")?.dataset.arrow;
    }),
  );
  expect(hits).toEqual(["0", "1", "2", "3", "4", "5", "6"]);
});

test("an edge bends around a location in its way, also in UPPAAL's look", async ({ playground, page }) => {
  const row = { P: { a: [0, 0], b: [110, 0], c: [220, 0] } };
  for (const model of [
    "process P { initial location a; location b, c; a -> c; c -> a }",
    "process P() { clock x; state a, b, c; init a; trans a -> c { guard x > 1; }, c -> a { }; }\nsystem P;",
  ]) {
    await show(playground, placed(model, row));
    expect(await places(page)).toEqual(row);
    expect(await faults(page)).toEqual([]);
  }
});

test("the measure of legibility finds a crossed label", async ({ playground, page }) => {
  await show(playground, "event go\nprocess P { initial location a; location b; a -> b on go }");
  await page.locator(".edge text").evaluate((text) => text.setAttribute("dy", "12"));
  expect(await faults(page)).toEqual(["P: an arrow crosses “go”"]);
});

test("locations on one spot, or very far apart, are still drawn", async ({ playground, page }) => {
  const given = { S: { idle: [0, 0], sending: [0, 0], retry: [5, 0], broken: [900000, -900000] } };
  await show(playground, placed(EVENTS + station("S"), given));
  expect(await places(page)).toEqual(given);
  expect(await shafts(page)).toEqual(Array(8).fill(expect.stringMatching(/^M[-\d., C]+$/)));
});

test("a large automaton opens whole, and is shown around the step once the run is stepped", async ({
  playground,
  page,
}) => {
  const ids = [...Array(70).keys()];
  const edges = ids.slice(1).map((id) => `place${id - 1} -> place${id} when x > ${id}`);
  const locations = ids.map((id) => `${id ? "" : "initial "}location place${id}`);
  await show(playground, `process P {\nclock x\n${[...locations, ...edges].join("\n")}\n}\ncheck reach P.place3`);
  await expect(page.locator(".edge.highlighted")).toHaveText("x > 3");
  for (const location of await page.locator(".location").all()) await expect(location).toBeInViewport();
  expect(await faults(page)).toEqual([]);
  await playground.button("Back").click();
  await expect(page.locator(".edge.highlighted")).toHaveText("x > 2");
  await expect
    .poll(async () => (await page.locator(".edge.highlighted text").boundingBox())?.height)
    .toBeGreaterThan(12);
  await expect(page.locator(".edge.highlighted")).toBeInViewport({ ratio: 0.99 });
});
