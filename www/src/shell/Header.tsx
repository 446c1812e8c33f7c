import { useRef } from "preact/hooks";
import { ExamplesMenu } from "../examples/ExamplesMenu";
import { downloadModel } from "../sharing/files";
import { openFiles } from "../sharing/opening";
import { Share } from "../sharing/Share";
import { panel } from "../state/view";
import { Icon, IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { Drafts } from "./Drafts";
import { New } from "./New";
import { showPanel } from "./panes";
import { PANELS } from "./registry";
import { theme, toggleTheme } from "./theme";
import { Welcome, welcoming } from "./Welcome";

export function Header() {
  const chooser = useRef<HTMLInputElement>(null);
  const chooseFiles = () => chooser.current?.click();
  return (
    <>
      <header class="header">
        <h1>
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <path d="M3 21v-8L13 3h8v8L11 21z" />
          </svg>
          zonelab
        </h1>
        <p class="hint tagline">checks timed automata</p>
        <nav aria-label="Models and help">
          <Menu label="New">
            <New />
          </Menu>
          <ExamplesMenu label="Examples" />
          <Menu label="Drafts">
            <Drafts />
          </Menu>
          {PANELS.map(({ id, title }) => (
            <button
              type="button"
              class="button"
              aria-pressed={panel.value === id}
              onClick={() => showPanel(panel.value === id ? null : id)}
            >
              {title}
            </button>
          ))}
        </nav>
        <div class="header-actions">
          <input
            ref={chooser}
            type="file"
            multiple
            hidden
            onChange={({ currentTarget: input }) => {
              // Cleared, so that the same file can be chosen again.
              void openFiles([...(input.files ?? [])]).then(() => (input.value = ""));
            }}
          />
          <button
            type="button"
            class="button terse"
            title="Open a model: zonelab’s .zl, UPPAAL’s .xml, .xta and .q, or a TChecker file"
            onClick={chooseFiles}
          >
            <Icon name="open" />
            <span>Open</span>
          </button>
          <button type="button" class="button terse" title="Save the model as a file" onClick={downloadModel}>
            <Icon name="download" />
            <span>Download</span>
          </button>
          <button
            type="button"
            class="button square start-here"
            aria-label="Start here"
            title="Start here"
            aria-expanded={welcoming.value}
            onClick={() => (welcoming.value = !welcoming.value)}
          >
            <Icon name="question" />
          </button>
          <IconButton
            icon="theme"
            label={theme.value === "dark" ? "Light theme" : "Dark theme"}
            onClick={toggleTheme}
          />
          <Share />
        </div>
      </header>
      {welcoming.value && <Welcome onOpenFile={chooseFiles} />}
    </>
  );
}
