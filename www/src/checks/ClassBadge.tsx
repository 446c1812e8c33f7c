import type { Class, Outline } from "../../wasm/zonelab";
import { diagnostics } from "../state/diagnostics";
import { Menu } from "../ui/Menu";

const CLASSES: Record<Class, [string, string]> = {
  timed: ["Timed automaton", "Its processes use only history clocks, which are reset to 0 and count up."],
  eventClock: ["Event-clock automaton", "Its processes read the time since an event, or until one."],
  timers: ["Automaton with timers", "Its processes start timers, which run out or are stopped."],
  general: ["Generalized timed automaton", "Its processes use future clocks freely, or mix several kinds of clock."],
};

const SAFE =
  "The model is in the safe class, so a search ends, given time and memory. The exception is a model that is too " +
  "complex to prune in full: you then get a warning, and the search may give up.";
const UNSAFE = "Nothing guarantees that a search ends; the warnings say why. Any answer that you do get is right.";

export function ClassBadge({ outline }: { outline: Outline }) {
  const [name, meaning] = CLASSES[outline.class];
  // A search may find out only on its way that it cannot prune in full. Its warning then withdraws the promise.
  const isWithdrawn = diagnostics.value.some(({ diagnostic }) => diagnostic.message.endsWith("search may not end"));
  const terminates = outline.terminates && !isWithdrawn;
  return (
    <Menu
      label={`${name} · ${terminates ? "search should end" : "search may not end"}`}
      class={terminates ? "badge" : "badge warn"}
      align="end"
    >
      <div class="badge-note">
        <p>
          <b>{name}.</b> {meaning}
        </p>
        <p>{terminates ? SAFE : UNSAFE}</p>
        <p>
          Throughout the page, <b class="history">history clocks</b> are blue and <b class="future">future clocks</b>{" "}
          are magenta.
        </p>
      </div>
    </Menu>
  );
}
