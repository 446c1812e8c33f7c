// A lesson's prose, whose links drive the views.

import { signal } from "@preact/signals";
import { Lexer } from "marked";
import type { ComponentChildren } from "preact";
import { useId, useMemo } from "preact/hooks";
import { STYLE_OF } from "../editor/languages";
import { parseFragment } from "../sharing/link";
import { uncover } from "../shell/panes";
import { text } from "../state/document";
import { inspection } from "../state/model";
import { type Dialect, Phrase, render } from "../ui/markdown";
import { Formula, unbroken } from "../ui/text";
import { bringIntoView, visit } from "./visit";

/** The button that was pressed last, which marks the reader's place. */
const pressed = signal<string | undefined>(undefined);

function ViewButton({ model, target, children }: { model: string; target: string; children: ComponentChildren }) {
  const id = useId();
  const press = () => {
    const { keys } = parseFragment(target);
    pressed.value = id + target;
    visit(model, keys);
    uncover(keys.observer ? "automata" : "view");
    bringIntoView(keys.observer ? ".automata-pane" : keys.form ? ".zone-detail" : ".tabs-pane");
  };
  return (
    <Phrase class="view-button" current={pressed.value === id + target && text.value === model} onPress={press}>
      {children}
    </Phrase>
  );
}

/** Inline code has the editor's colours, so that an event `a` is not mistaken for a word of the sentence. */
function Code({ source }: { source: string }) {
  const symbols = inspection.value?.symbols ?? [];
  const isEvent = symbols.some(({ name, kind }) => name === source && STYLE_OF[kind] === "event");
  return (
    <code class={`${isEvent ? "event" : ""} ${unbroken(source) ?? ""}`}>
      <Formula text={source} process={symbols.find(({ kind }) => kind === "process")?.name} />
    </code>
  );
}

const dialect = (model: string): Dialect => ({
  code: (source) => <Code source={source} />,
  block: ({ text }) => <pre>{text}</pre>,
  link: (target, label) =>
    target.startsWith("#") ? (
      <ViewButton model={model} target={target}>
        {label}
      </ViewButton>
    ) : (
      label
    ),
});

/** Renders prose whose buttons open views of `model`. */
export function Markdown({ source, model }: { source: string; model: string }) {
  return useMemo(() => <>{render(Lexer.lex(source), dialect(model))}</>, [source, model]);
}
