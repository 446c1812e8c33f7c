// What a first visit can do next.

import { signal } from "@preact/signals";
import { startDrawing } from "../draw/start";
import { ExamplesMenu } from "../examples/ExamplesMenu";
import { panel } from "../state/view";
import { IconButton } from "../ui/Icon";
import { recall, remember } from "./preferences";

export const welcoming = signal(false);

/** Greets a visit that brings neither a link nor a draft, unless the greeting was dismissed before. */
export const greet = (isFirstVisit: boolean) => (welcoming.value = isFirstVisit && !recall("welcome"));

export function Welcome({ onOpenFile }: { onOpenFile(): void }) {
  const startCourse = () => {
    welcoming.value = false;
    panel.value = "learn";
  };
  const dismiss = () => {
    welcoming.value = false;
    remember("welcome", "dismissed");
    document.querySelector<HTMLElement>(".start-here")?.focus();
  };
  return (
    <section class="welcome" aria-label="Start here">
      <p>
        <b>Start here.</b> Describe a system as automata with clocks, and ask what can happen.
      </p>
      <div class="welcome-choices">
        <button type="button" class="button primary" onClick={startCourse}>
          Start the course
        </button>
        <ExamplesMenu label="Try an example" class="outlined" />
        <button type="button" class="button outlined" onClick={startDrawing}>
          Draw a model
        </button>
        <button type="button" class="button outlined" onClick={onOpenFile}>
          Open a file
        </button>
      </div>
      <IconButton icon="close" label="Hide this; the ? button brings it back" onClick={dismiss} />
    </section>
  );
}
