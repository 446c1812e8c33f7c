import "./reference.css";
import { useEffect, useRef, useState } from "preact/hooks";
import { inspection } from "../state/model";
import { linkParameter } from "../state/view";
import { Icon } from "../ui/Icon";
import { type Dialect, Phrase, render } from "../ui/markdown";
import { unbroken } from "../ui/text";
import { Example, LANGUAGES } from "./Example";
import { ENTRIES, type Entry, linked } from "./manual";
import { search } from "./search";

const chosen = linkParameter("reference", "entry", "link");

/** The keywords that fit beside a title. */
const SHOWN = 4;
/** A formula of up to this many characters stays on one line. */
const SHORT = 16;

function Body({ entry, follow }: { entry: Entry; follow(entry: Entry): void }) {
  const dialect: Dialect = {
    code: (source) => <code class={unbroken(source, SHORT)}>{source}</code>,
    block: ({ text, lang = "" }) => {
      const [word = "", view = ""] = lang.split(" ");
      const language = LANGUAGES[word];
      return language ? <Example model={`${text}\n`} language={language} view={view} /> : <pre>{text}</pre>;
    },
    link: (target, label) => {
      const other = linked(target, entry.page);
      if (!other) return label;
      return (
        <Phrase class="link" onPress={() => follow(other)}>
          {label}
        </Phrase>
      );
    },
  };
  return <div class="reference-body">{render(entry.body, dialect)}</div>;
}

function Row({ entry, place, follow }: { entry: Entry; place: boolean; follow(entry: Entry): void }) {
  const open = chosen.value === entry.id;
  return (
    <li data-entry={entry.id}>
      <button
        type="button"
        class="menu-item"
        aria-expanded={open}
        onClick={() => (chosen.value = open ? undefined : entry.id)}
      >
        <Icon name={open ? "down" : "forward"} />
        <span>{entry.title}</span>
        {place && entry.page === "uppaal" && <span class="hint">UPPAAL</span>}
        <code>{entry.syntax.slice(0, SHOWN).join("  ")}</code>
      </button>
      {open && <Body entry={entry} follow={follow} />}
    </li>
  );
}

export default function Reference() {
  const [query, setQuery] = useState("");
  const root = useRef<HTMLDivElement>(null);
  /** A link between entries was followed, and has taken the focus away with it. */
  const followed = useRef(false);
  // The language in the editor comes first. Opening an example must not reorder the list under the pointer.
  const pageInUse = () => inspection.peek()?.language?.replace("zonelab", "language") ?? "language";
  const [page, setPage] = useState(pageInUse);
  const searching = query.trim() !== "";
  const found = searching ? search(ENTRIES, query, page) : [];

  const type = (typed: string) => {
    setQuery(typed);
    setPage(pageInUse());
    chosen.value = typed.trim() ? search(ENTRIES, typed, pageInUse())[0]?.id : undefined;
    root.current?.parentElement?.scrollTo(0, 0);
  };
  const follow = (entry: Entry) => {
    followed.current = true;
    setQuery("");
    chosen.value = entry.id;
  };
  useEffect(() => {
    const row = root.current?.querySelector("li:has(> [aria-expanded=true])");
    row?.scrollIntoView({ block: followed.current ? "start" : "nearest" });
    if (followed.current) row?.querySelector("button")?.focus({ preventScroll: true });
    followed.current = false;
  }, [chosen.value]);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Escape" || !query) return;
    event.preventDefault();
    type("");
  };

  const list = (entries: Entry[]) => (
    <ul>
      {entries.map((entry) => (
        <Row key={entry.id} entry={entry} place={searching} follow={follow} />
      ))}
    </ul>
  );
  const ordered = ENTRIES.toSorted((a, b) => Number(b.page === page) - Number(a.page === page));
  return (
    <div class="reference" ref={root}>
      <search>
        <input
          type="search"
          aria-label="Search the reference"
          placeholder="Search: guard, timer, zone, -->"
          value={query}
          maxLength={100}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={({ currentTarget }) => type(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <span class="hint" aria-live="polite">
          {searching && `${found.length} found`}
        </span>
      </search>
      {searching && found.length === 0 && <p>No entry has “{query.trim()}”. Try one word, or pick from the list.</p>}
      {found.length > 0
        ? list(found)
        : [...new Set(ordered.map(({ section }) => section))].map((title) => (
            <section key={title}>
              <h3>{title}</h3>
              {list(ordered.filter(({ section }) => section === title))}
            </section>
          ))}
    </div>
  );
}
