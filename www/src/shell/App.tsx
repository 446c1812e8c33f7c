import "./panes.css";
import "./shell.css";
import { computed } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { Checks } from "../checks/Checks";
import { drawing } from "../draw/mode";
import { LazyEditor } from "../editor/LazyEditor";
import { openFiles } from "../sharing/opening";
import { text, titleOf } from "../state/document";
import { firstAnswerShown } from "../state/first-answer";
import { embedded, panel } from "../state/view";
import { IconButton } from "../ui/Icon";
import { Lazy } from "../ui/Lazy";
import { EditorBar } from "./EditorBar";
import { FillButton, filled, restore } from "./fill";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { PANELS } from "./registry";
import { Splitter } from "./Splitter";
import { paneHeights, Tabs } from "./Tabs";

const loadAutomata = () => import("../automata/AutomataView");

const hasHeader = computed(() => !embedded.value && !filled.value);

/** Opens files that are dropped anywhere. True while they hover. */
function useFileDrop(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // The editor would paste the file in, undecoded.
      event.preventDefault();
      event.stopPropagation();
      setHovering(event.type === "dragover");
      if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, true);
  }, []);
  return hovering;
}

function SidePanel() {
  const view = PANELS.find(({ id }) => id === panel.value);
  if (!view) return null;
  const close = () => {
    restore();
    panel.value = null;
  };
  return (
    <section class="side-panel" data-pane="panel" aria-label={view.title}>
      <div class="bar">
        <h2>{view.title}</h2>
        <span class="spacer" />
        <FillButton pane="panel" />
        <IconButton icon="close" label={`Close ${view.title}`} onClick={close} />
      </div>
      <div class="pane-body scrolls">
        <Lazy key={view.id} load={view.load} />
      </div>
    </section>
  );
}

function Title() {
  const title = titleOf(text.value);
  useEffect(() => {
    document.title = `${title} · zonelab`;
  }, [title]);
  return hasHeader.value ? null : <h1 class="visually-hidden">{title}</h1>;
}

export function App() {
  const hovering = useFileDrop();
  return (
    <div class="app" data-filled={filled.value} data-drawing={drawing.value}>
      {hasHeader.value && <Header />}
      <main>
        <Title />
        <Notices />
        <div class="workspace">
          <SidePanel />
          <div class="columns">
            <div class="source-column">
              <section class="editor-pane" data-pane="editor" aria-label="Editor">
                <EditorBar />
                <LazyEditor />
              </section>
              <Splitter label="Height of the editor" orientation="horizontal" />
              <Checks />
            </div>
            <Splitter label="Width of the editor" orientation="vertical" />
            <div class="view-column" style={paneHeights.value}>
              <section class="automata-pane" data-pane="automata" aria-label="Automata">
                {firstAnswerShown.value ? <Lazy load={loadAutomata} /> : <div class="bar" />}
              </section>
              <Splitter label="Height of the automata" orientation="horizontal" />
              <Tabs />
            </div>
          </div>
        </div>
      </main>
      {hovering && <div class="drop-hint">Drop a model, or UPPAAL’s .xml and .q files</div>}
    </div>
  );
}
