import { computed } from "@preact/signals";
import { linkTo } from "../state/address";
import { text } from "../state/document";
import { firstAnswerShown } from "../state/first-answer";
import { choosingRun } from "../state/first-run";
import { current, model } from "../state/model";
import { running } from "../state/search";
import { useLatest } from "../state/use-view";
import { currentKeys, embedded, tab } from "../state/view";
import { Icon } from "../ui/Icon";
import { Lazy } from "../ui/Lazy";
import { FillButton, filled } from "./fill";
import { automataHeight, showTab } from "./panes";
import { TABS } from "./registry";

const loadQuestion = () => import("../checks/Question");

const shownTab = computed(() => TABS.find(({ id }) => id === tab.value) ?? TABS[0]);

/** What the style sheet needs to share out the right-hand column. */
export const paneHeights = computed(() => ({
  "--automata-height": `${automataHeight.value}px`,
  "--tab-height": `${shownTab.value.height ?? 22}rem`,
}));

function OpenInZonelab() {
  const { embed: _, ...keys } = currentKeys();
  const link = useLatest(() => linkTo(keys), [text.value, JSON.stringify(keys)]);
  if (link.error)
    return (
      <span class="hint" title={link.error}>
        Too large for a link
      </span>
    );
  return (
    <a class="button" href={link.data} target="_blank" rel="noopener">
      Open in zonelab <Icon name="outward" />
    </a>
  );
}

export function Tabs() {
  const shown = shownTab.value;
  const onKeyDown = (event: KeyboardEvent) => {
    const at = TABS.indexOf(shown);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    showTab((TABS.at(to) ?? shown).id);
    document.getElementById(`tab-${tab.value}`)?.focus();
  };
  return (
    <section class="tabs-pane" data-pane="view" aria-label="Views">
      <div class="bar tab-bar">
        <h2 class="visually-hidden">{shown.title}</h2>
        <div role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
          {TABS.map(({ id, title }) => (
            <button
              type="button"
              role="tab"
              id={`tab-${id}`}
              aria-selected={id === shown.id}
              aria-controls="tab-panel"
              tabIndex={id === shown.id ? 0 : -1}
              onClick={() => showTab(id)}
            >
              {title}
            </button>
          ))}
        </div>
        {filled.value === "view" ? <Lazy load={loadQuestion} /> : <span class="spacer" />}
        {embedded.value && <OpenInZonelab />}
        <FillButton pane="view" />
      </div>
      <div
        role="tabpanel"
        id="tab-panel"
        aria-labelledby={`tab-${shown.id}`}
        class={model.value && !current.value ? "pane-body outdated" : "pane-body"}
      >
        {choosingRun.value ? (
          <p class="blank">{running.value?.long && "Going through the checks. Click one to see it first."}</p>
        ) : (
          firstAnswerShown.value && <Lazy key={shown.id} load={shown.load} />
        )}
      </div>
    </section>
  );
}
