import "./reference.css";
import overview from "../../../docs/overview.zl?raw";
import { CLAIM_WORDS, KEYWORDS, STYLE_OF } from "../editor/languages";
import { openModel } from "../state/address";
import { views } from "../state/model";
import { useLatest } from "../state/use-view";

/** The overview is a model. `##` starts a section, and the comment on a line explains it. */
const sections = overview
  .split(/^## /m)
  .slice(1)
  .map((section) => {
    const [title, ...lines] = section.trim().split("\n");
    return { title, lines: lines.map((line) => line.split(/ +# /)) };
  });

export default function Reference() {
  const symbols = useLatest(() => views.view(overview, "inspect", {}), []).data?.symbols ?? [];
  const styles = new Map<string, string | undefined>([
    ...[...KEYWORDS.zonelab, ...CLAIM_WORDS].map((word) => [word, "keyword"] as const),
    ...symbols.map(({ name, kind }) => [name, STYLE_OF[kind]] as const),
    ["since", "history"],
    ["until", "future"],
  ]);
  const code = (source: string) => (
    <code>
      {source.split(/(\w+)/).map((word) => (styles.get(word) ? <span class={styles.get(word)}>{word}</span> : word))}
    </code>
  );
  return (
    <div class="reference">
      {sections.map(({ title, lines }) => (
        <section>
          <h3>{title}</h3>
          {lines.map(([source = "", meaning = ""]) => (
            <p>
              {code(source)} <span>{meaning.split("`").map((piece, at) => (at % 2 === 1 ? code(piece) : piece))}</span>
            </p>
          ))}
        </section>
      ))}
      <button type="button" class="link" onClick={() => openModel({ text: overview, seekRun: true })}>
        Open this as a model
      </button>
    </div>
  );
}
