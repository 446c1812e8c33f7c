import "./ui/theme.css";
import "./ui/controls.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { prepareFastBuild } from "./core/builds";
import firstExample from "./examples/first.zl?raw";
import { keepOffline } from "./offline/register";
import { App } from "./shell/App";
import { followFill } from "./shell/fill";
import { greet } from "./shell/Welcome";
import { followAddress } from "./state/address";
import { draft, opened, text } from "./state/document";
import { firstAnswerShown } from "./state/first-answer";
import { selectFirstRun } from "./state/first-run";
import { followText } from "./state/model";
import { scheduleSearches } from "./state/schedule";
import { guardUnsaved } from "./state/unsaved";

/** The rest of the first screen has the network to itself for this long. */
const FIRST_SCREEN_MS = 2000;

// `preflight.ts` has removed this element if the browser cannot run zonelab.
const root = document.getElementById("app");
if (root) {
  followText();
  scheduleSearches();
  selectFirstRun();
  followAddress({ text: firstExample });
  effect(() => {
    opened.value;
    greet(text.peek() === firstExample && !draft.peek() && !location.hash);
  });
  guardUnsaved();
  followFill();
  render(<App />, root);
  effect(() => {
    if (!firstAnswerShown.value) return;
    keepOffline();
    setTimeout(prepareFastBuild, FIRST_SCREEN_MS);
  });
}
