import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { linter, lintKeymap, type Diagnostic as Marker, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { computed, effect, signal } from "@preact/signals";
import { render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../../wasm/zonelab";
import { isUppaalXml } from "../sharing/files";
import { openPasted } from "../sharing/opening";
import { diagnostics } from "../state/diagnostics";
import { edit, opened, text } from "../state/document";
import { activeHighlight, pointed } from "../state/highlight";
import { current, inspected, inspection, model } from "../state/model";
import { asSentence, Prose } from "../ui/text";
import { coordinates } from "./coordinates";
import { cursorInView } from "./cursor-in-view";
import { applyMend, describeMend, editor } from "./handle";
import { highlighting, languageSupport } from "./languages";
import { cursorHighlight, marks, showHighlight } from "./marks";

const language = new Compartment();
const extras = new Compartment();

const extensions: Extension = [
  language.of(languageSupport("zonelab", [])),
  extras.of([]),
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  history(),
  indentOnInput(),
  bracketMatching(),
  highlighting,
  marks,
  coordinates,
  cursorInView,
  // The message under a resting pointer would cover the line being typed.
  linter(null, { hideOn: ({ docChanged, selection }) => docChanged || selection !== undefined }),
  EditorView.domEventHandlers({
    paste({ clipboardData }) {
      const pasted = clipboardData?.getData("text/plain") ?? "";
      if (isUppaalXml(pasted)) void openPasted(pasted);
      return isUppaalXml(pasted);
    },
  }),
  cursorHighlight,
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Model", tabindex: "0" }),
  EditorView.updateListener.of(({ docChanged, state }) => docChanged && edit(state.doc.toString())),
];

function marker({ from, to, severity, message, mend }: Diagnostic, length: number): Marker {
  const renderMessage = () => {
    const holder = document.createElement("span");
    render(<Prose text={asSentence(message)} />, holder);
    return holder;
  };
  const actions = mend && [{ name: describeMend(mend), apply: () => applyMend(mend) }];
  return { from: Math.min(from, length), to: Math.min(to, length), severity, message, renderMessage, actions };
}

/** Makes the editor follow the state of the page. */
function connect(view: EditorView): (() => void)[] {
  // Counts the editor's states: each model gets a new one, with its own undo history.
  const generation = signal(0);
  const assistance = signal<Extension>([]);
  // The vocabulary is a string, so that the signal changes only when the declarations do.
  const vocabulary = computed(() => JSON.stringify([inspection.value?.language, inspection.value?.symbols]));
  // A new model is read from its top, so the editor follows the highlight only once the user does something.
  let follow = false;
  const listening = new AbortController();
  for (const type of ["pointerdown", "keydown"]) {
    addEventListener(type, () => (follow = true), { capture: true, signal: listening.signal });
  }
  // If completion and search fail to load, the editor works without them.
  const fetchAssistance = () =>
    import("./assistance").then((module) => (assistance.value = module.assistance), console.warn);
  view.contentDOM.addEventListener("focus", fetchAssistance, { once: true });
  return [
    () => listening.abort(),
    effect(() => {
      follow = false;
      generation.value = opened.value;
      view.setState(EditorState.create({ doc: text.peek(), extensions }));
      view.scrollDOM.scrollTop = 0;
    }),
    effect(() => {
      generation.value;
      view.dispatch({ effects: extras.reconfigure(assistance.value) });
    }),
    effect(() => {
      generation.value;
      vocabulary.value;
      const read = inspection.peek();
      view.dispatch({
        effects: language.reconfigure(languageSupport(read?.language ?? "zonelab", read?.symbols ?? [])),
      });
    }),
    effect(() => {
      generation.value;
      if (!inspected.value) return;
      const markers = diagnostics.value.map(({ diagnostic }) => marker(diagnostic, view.state.doc.length));
      view.dispatch(setDiagnostics(view.state, markers));
    }),
    effect(() => {
      generation.value;
      showHighlight(
        view,
        pointed.value?.by === "cursor" ? {} : activeHighlight.value,
        current.value ? model.value?.outline : undefined,
        follow,
      );
    }),
  ];
}

export default function Editor() {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = new EditorView({ parent: host.current as HTMLElement });
    view.scrollDOM.classList.add("scrolls");
    editor.view = view;
    const disposers = connect(view);
    return () => {
      for (const dispose of disposers) dispose();
      view.destroy();
    };
  }, []);
  return <div class="editor" ref={host} />;
}
