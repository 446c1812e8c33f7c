// The drawing tools, and the lines that say what to do and what happened.

import { useEffect, useState } from "preact/hooks";
import { drawnProcess } from "../automata/choice";
import type { Figure } from "../automata/figure";
import { Icon, IconButton } from "../ui/Icon";
import { Prose } from "../ui/text";
import { newGesture } from "./form";
import { addProcess, chooseEnds, open, tidy, travel } from "./gestures";
import { addLocationInView, focusPicture } from "./keyboard";
import { choosing, remark, selected } from "./state";

const NOTE_MS = 8000;

function Add({ what, keys, pressed, onClick }: { what: string; keys?: string; pressed?: boolean; onClick(): void }) {
  return (
    <button
      type="button"
      class="button"
      aria-label={`Add ${what.toLowerCase()}`}
      aria-pressed={pressed}
      title={keys && `Key: ${keys}`}
      onClick={onClick}
    >
      <Icon name="plus" />
      {what}
    </button>
  );
}

function toggleEdge() {
  if (choosing.value) choosing.value = undefined;
  else void chooseEnds().then(focusPicture);
}

/** `shown` is the one of the `figures` that is being drawn. */
export function Tools({ figures, shown, onTidied }: { figures: Figure[]; shown?: Figure; onTidied(): void }) {
  const turnTo = (process: string) =>
    newGesture(() => {
      drawnProcess.value = process;
      selected.value = choosing.value = undefined;
    });
  return (
    <div class="draw-tools">
      <fieldset class="draw-processes" aria-label="Processes">
        {figures.map(({ automaton: { name } }) => {
          const isShown = name === shown?.automaton.name;
          return (
            <button
              type="button"
              class="button"
              aria-pressed={isShown}
              title={isShown ? "Rename or delete this process" : undefined}
              onClick={() => (isShown ? open(() => ({ process: name }), true) : turnTo(name))}
            >
              <b>{name}</b>
              {isShown && <Icon name="pencil" />}
            </button>
          );
        })}
      </fieldset>
      <Add what="Process" onClick={addProcess} />
      <div class="draw-actions">
        {shown && (
          <>
            <Add what="Location" keys="L" onClick={() => addLocationInView(shown)} />
            <Add what="Edge" keys="E" pressed={choosing.value !== undefined} onClick={toggleEdge} />
            <button
              type="button"
              class="button"
              title="Forget where the locations were put, and lay them out anew"
              onClick={() => tidy(shown, onTidied)}
            >
              Tidy
            </button>
          </>
        )}
        <IconButton icon="undo" label="Undo" onClick={() => travel("undo")} />
        <IconButton icon="redo" label="Redo" onClick={() => travel("redo")} />
      </div>
    </div>
  );
}

/** One line each for a mouse, a finger and the keyboard. Only the one in use shows. */
export function Guide() {
  const [usesTab, setUsesTab] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const onKey = ({ key, target }: KeyboardEvent) =>
      key === "Tab" && !(target as Element).closest(".part-form") && setUsesTab(true);
    addEventListener("keydown", onKey, options);
    addEventListener("pointerdown", () => setUsesTab(false), options);
    return () => listening.abort();
  }, []);
  return (
    <div class={usesTab ? "draw-guide hint uses-tab" : "draw-guide hint"}>
      <p class="by-mouse">
        <b>Double-click</b> adds a location. <b>Drag</b> it to move it, or onto another for an edge; its ↗ dragged onto
        it makes a loop. <b>Click</b> anything to name or label it. Clocks and events need no declaration.
      </p>
      <p class="by-touch">
        <b>Tap</b> anything to name or label it. <b>Drag</b> a location to move it, or onto another for an edge. Clocks
        and events need no declaration.
      </p>
      <p class="by-key">
        <b>Tab</b> goes from part to part, <b>Enter</b> opens one, <b>Delete</b> removes it and the <b>arrow keys</b>{" "}
        move it. <b>L</b> adds a location, and <b>E</b> an edge.
      </p>
    </div>
  );
}

export function Remark({ standing }: { standing?: string }) {
  const said = remark.value;
  useEffect(() => {
    if (!said || said.refusal) return;
    const timer = setTimeout(() => (remark.value = undefined), NOTE_MS);
    return () => clearTimeout(timer);
  }, [said]);
  const ends = choosing.value;
  const prompt =
    ends &&
    (ends.source
      ? `Choose where the edge from \`${ends.source.location}\` ends. The same location makes a loop.`
      : "Choose the location where the edge starts.");
  const text = said?.text ?? prompt ?? standing;
  return (
    <div class="draw-remark" aria-live="polite">
      {text && (
        <p class={said?.refusal ? "fault" : undefined}>
          <span>
            <Prose text={text} />
          </span>
          {(said ?? ends) && (
            <IconButton
              icon="close"
              label={said ? "Dismiss" : "Cancel the edge"}
              onClick={() => ((said ? remark : choosing).value = undefined)}
            />
          )}
        </p>
      )}
    </div>
  );
}
