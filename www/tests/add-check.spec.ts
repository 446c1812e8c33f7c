import { expect, type Playground, test } from "./playground.ts";

const COORDINATES = "/* coordinates\nprocess Light\n  red 0,0\n  waiting 160,0\n  green 80,120\n*/\n";

const CROSSING = `event press, walk
process Light {
  clock x
  initial location red
  location waiting invariant x <= 5
  location green invariant x <= 10
  red -> waiting on press do reset x
  waiting -> green on walk when x >= 2 do reset x
  green -> red when x == 10
}
`;

const IN_UPPAAL = `broadcast chan press, walk;
process Light() {
  clock x;
  state red, waiting { x <= 5 }, green { x <= 10 };
  init red;
  trans red -> waiting { sync press!; assign x = 0; },
    waiting -> green { guard x >= 2; sync walk!; assign x = 0; },
    green -> red { guard x == 10; };
}
system Light;
`;

const IN_TCHECKER = `system:crossing
event:press
event:walk
event:tau
clock:1:x
process:Light
location:Light:red{initial:}
location:Light:waiting{invariant: x<=5}
location:Light:green{invariant: x<=10}
edge:Light:red:waiting:press{do: x=0}
edge:Light:waiting:green:walk{provided: x>=2 : do: x=0}
edge:Light:green:red:tau{provided: x==10}
`;

/** Each form, with its choices and the start of its answer or its value. The time is 5. */
const ANSWERS: [string, string[], RegExp][] = [
  ["Can reach", ["Light.green"], /Holds/],
  ["Never reaches", ["Light.green"], /Fails/],
  ["Never both at once", ["Light.red", "Light.green"], /Holds/],
  ["Leads to", ["Light.red", "Light.green"], /Fails/],
  ["Earliest time", ["Light.green"], /Light\.green 2/],
  ["Longest wait", ["press", "walk"], /press to walk 5/],
  ["Shortest wait", ["walk", "press"], /walk to press 10/],
  ["Deadline", ["press", "walk"], /Holds/],
  ["Not too soon", ["press", "walk"], /Fails/],
  ["No deadlock", [], /Holds/],
  ["No timelock", [], /Holds/],
  ["No Zeno loop", [], /Holds/],
];

async function add(playground: Playground, form: string, choices: string[], menu = "Add a check") {
  const sheet = playground.page.locator(".add-check");
  await playground.button(menu).first().click();
  await sheet.getByLabel(form).check();
  for (const [at, choice] of choices.entries()) await sheet.getByRole("combobox").nth(at).selectOption(choice);
  await playground.button("Add").click();
}

const textOf = async (playground: Playground) => (await playground.download(playground.button("Download"))).text;

for (const [language, model] of Object.entries({ zonelab: CROSSING, UPPAAL: IN_UPPAAL, TChecker: IN_TCHECKER })) {
  test(`every form asks what it says of a model of ${language}`, async ({ playground, page }) => {
    await playground.open(model);
    for (const [at, [form, choices, answer]] of ANSWERS.entries()) {
      await add(playground, form, choices);
      await expect(page.locator(".check").nth(at).and(page.locator(".selected")), form).toContainText(answer);
    }
  });
}

test("a model without checks offers one, which goes before the coordinates, once", async ({ playground, page }) => {
  await playground.open(`${CROSSING}\n${COORDINATES}`);
  await expect(page.getByText("This model has no checks yet.")).toBeVisible();
  await add(playground, "Longest wait", ["press", "walk"], "Add the first check");
  await expect(playground.button("longest wait from press to walk")).toBeFocused();
  await add(playground, "Longest wait", ["press", "walk"]);
  const line = 'check "longest wait from press to walk" max on press: until(walk)';
  expect(await textOf(playground)).toBe(`${CROSSING}\n${line}\n\n${COORDINATES}`);
  await playground.button("Add a check").click();
  await expect(playground.button("Add")).toBeVisible();
  await playground.expectAccessible();
});

test("a name that is taken gets a number, and what cannot be asked is not added", async ({ playground, page }) => {
  await playground.open('future f\nprocess P { initial location a }\ncheck "P.a can be reached" never P.a\n');
  await add(playground, "Can reach", ["P.a"]);
  await expect(page.locator(".check.selected")).toContainText("P.a can be reached (2)");
  await playground.button("Add a check").click();
  await expect(page.getByText("No edge has an event yet.")).toBeVisible();
  await page.getByLabel("No deadlock").check();
  await expect(page.getByRole("alert")).toContainText("This cannot be asked here.");
  await expect(playground.button("Add")).toHaveCount(0);
});

test("the coordinates stay folded and last, unless they are clicked", async ({ playground, page }) => {
  const folded = playground.editor.locator(".folded");
  await playground.open(`${CROSSING}\n${COORDINATES}`);
  await expect(folded).toBeVisible();
  await playground.append("check never deadlock");
  await playground.expectVerdict("unreachable");
  expect(await textOf(playground)).toBe(`${CROSSING}check never deadlock\n${COORDINATES}`);

  await playground.paste(`${CROSSING}\n${COORDINATES.replace("160,0", "200,0")}`);
  await page.keyboard.type("# mine");
  await expect(playground.editor).toContainText("# mine/* coordinatesof the drawing*/");

  await folded.click();
  await expect(playground.editor).toContainText("waiting 200,0");
  await page.keyboard.press("ArrowDown");
  await expect(folded).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+Home");
  await expect(folded).toBeVisible();
});
