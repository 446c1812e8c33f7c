import "./reference.css";
import overview from "../../../docs/overview.zl?raw";
import { CLAIM_WORDS, KEYWORDS, LATER_WORDS, STYLE_OF } from "../editor/languages";
import { openModel } from "../state/address";
import { inspection, views } from "../state/model";
import { useLatest } from "../state/use-view";
import uppaal from "./uppaal.xta?raw";

/** An overview is a model. A doubled comment sign starts a section, and the comment on a line explains it. */
const OVERVIEWS = [
  {
    text: overview,
    sign: "#",
    keywords: [...KEYWORDS.zonelab, ...CLAIM_WORDS, ...LATER_WORDS],
    offer: "Open this as a model",
  },
  { text: uppaal, sign: "//", keywords: [...KEYWORDS.uppaal, "check", "max", "on"], offer: "Open this example" },
];

function Overview({ text, sign, keywords, offer }: (typeof OVERVIEWS)[number]) {
  const sections = text
    .split(`\n${sign}${sign} `)
    .slice(1)
    .map((section) => {
      const [title, ...lines] = section.trim().split("\n");
      return { title, lines: lines.map((line) => line.split(new RegExp(` +${sign} `))) };
    });
  const symbols = useLatest(() => views.view(text, "inspect", {}), []).data?.symbols ?? [];
  const styles = new Map<string, string | undefined>([
    ...keywords.map((word) => [word, "keyword"] as const),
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
      <button type="button" class="link" onClick={() => openModel({ text, seekRun: true })}>
        {offer}
      </button>
    </div>
  );
}

/** The language in the editor comes first. */
export default function Reference() {
  const overviews = inspection.value?.language === "uppaal" ? OVERVIEWS.toReversed() : OVERVIEWS;
  return (
    <>
      {overviews.map((one) => (
        <Overview key={one.sign} {...one} />
      ))}
    </>
  );
}
