import type { Class, Outline } from "../../wasm/zonelab";
import { diagnostics } from "../state/diagnostics";
import { Menu } from "../ui/Menu";

const CLASSES: Record<Class, [string, string]> = {
  timed: ["Timed automaton", "Each clock of this model counts the time since it was last reset, like a stopwatch."],
  eventClock: ["Event-clock automaton", "This model reads the time since an event, or the time until the next one."],
  timers: ["Automaton with timers", "This model starts timers, which run out or are stopped, like a kitchen timer."],
  general: [
    "Generalized timed automaton",
    "This model guesses when something will happen and must then keep to its guess, or it mixes kinds of clock.",
  ],
};

const SAFE =
  "For such a model the search for an answer ends, given enough time and memory. If a very intricate model turns " +
  "out to be an exception, you get a warning.";
const UNSAFE =
  "For this model the search for an answer may go on for ever, and the warning under Checks says why. Any answer " +
  "that you do get is right.";

export function ClassBadge({ outline }: { outline: Outline }) {
  const [name, meaning] = CLASSES[outline.class];
  // A search may find out only on its way that it cannot prune in full. Its warning then withdraws the promise.
  const isWithdrawn = diagnostics.value.some(({ diagnostic }) => diagnostic.message.endsWith("search may not end"));
  const terminates = outline.terminates && !isWithdrawn;
  return (
    <Menu label={terminates ? name : "Search may not end"} class={terminates ? "badge" : "badge warn"} align="end">
      <div class="badge-note">
        <p>
          <b>{name}.</b> {meaning}
        </p>
        <p>{terminates ? SAFE : UNSAFE}</p>
        <p>
          A clock that looks back, a <b class="history">history clock</b>, is blue on this page. One that looks ahead, a{" "}
          <b class="future">future clock</b> such as a timer, is magenta.
        </p>
      </div>
    </Menu>
  );
}
