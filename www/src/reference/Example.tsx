import { highlightCode } from "@lezer/highlight";
import type { ComponentChildren } from "preact";
import type { Language } from "../../wasm/zonelab";
import { highlighter, languageSupport } from "../editor/languages";
import { parseFragment } from "../sharing/link";
import { uncover } from "../shell/panes";
import { openModel } from "../state/address";
import { text } from "../state/document";
import { views } from "../state/model";
import { useLatest } from "../state/use-view";
import { DEFAULT_TAB } from "../state/view";

/** By the word that opens a fenced block. */
export const LANGUAGES: Record<string, Language> = { zl: "zonelab", xta: "uppaal", tck: "tchecker" };

interface Props {
  model: string;
  language: Language;
  /** The view to open, as a link has it. */
  view: string;
}

export function Example({ model, language, view }: Props) {
  const symbols = useLatest(() => views.view(model, "inspect", {}), [model]).data?.symbols ?? [];
  const code: ComponentChildren[] = [];
  highlightCode(
    model.trimEnd(),
    languageSupport(language, symbols).parser.parse(model),
    highlighter,
    (piece, style) => code.push(style ? <span class={style}>{piece}</span> : piece),
    () => code.push("\n"),
  );
  const open = () => {
    openModel({ text: model, keys: { view: DEFAULT_TAB, ...parseFragment(`#${view}`).keys }, seekRun: !view });
    uncover(view.includes("view=") ? "view" : view ? "automata" : "editor");
  };
  return (
    <div class="reference-example">
      <div>
        <button type="button" class="button outlined" onClick={open}>
          Open this example
        </button>
        <span class="hint">{text.value === model ? "It is in the editor." : "Your text stays under Drafts."}</span>
      </div>
      <pre>{code}</pre>
    </div>
  );
}
