import { useRef } from "preact/hooks";
import { downloadModel } from "../sharing/files";
import { openFiles } from "../sharing/opening";
import { Share } from "../sharing/Share";
import { panel } from "../state/view";
import { Icon, IconButton } from "../ui/Icon";
import { Lazy } from "../ui/Lazy";
import { Menu } from "../ui/Menu";
import { Drafts } from "./Drafts";
import { PANELS } from "./registry";
import { theme, toggleTheme } from "./theme";

const loadExamples = () => import("../examples/Examples");

export function Header() {
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <header class="header">
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M3 21v-8L13 3h8v8L11 21z" />
        </svg>
        zonelab
      </h1>
      <p class="hint tagline">checks timed automata</p>
      <nav aria-label="Models and help">
        <Menu label="Examples">
          <Lazy load={loadExamples} />
        </Menu>
        <Menu label="Drafts">
          <Drafts />
        </Menu>
        {PANELS.map(({ id, title }) => (
          <button
            type="button"
            class="button"
            aria-pressed={panel.value === id}
            onClick={() => (panel.value = panel.value === id ? null : id)}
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
          title="Open a .zl or TChecker file, or UPPAAL’s .xml, .xta and .q"
          onClick={() => chooser.current?.click()}
        >
          <Icon name="open" />
          <span>Open</span>
        </button>
        <button type="button" class="button terse" title="Save the model as a file" onClick={downloadModel}>
          <Icon name="download" />
          <span>Download</span>
        </button>
        <IconButton icon="theme" label={theme.value === "dark" ? "Light theme" : "Dark theme"} onClick={toggleTheme} />
        <Share />
      </div>
    </header>
  );
}
