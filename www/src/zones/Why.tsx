import "./why.css";
import type { Phrase, PhraseLink, Why } from "../../wasm/zonelab";
import { capitalised, Formula, Prose } from "../ui/text";
import { Formulas } from "./Formulas";

interface Props {
  why: Why;
  /** The place that is lit in the automata and in the text. */
  cited?: PhraseLink;
  onCite(link?: PhraseLink): void;
}

function Sentence({ phrases, cited, onCite }: { phrases: Phrase[] } & Omit<Props, "why">) {
  const pieces = phrases.map(({ text, link }) => {
    if (!link) return <Prose text={text} />;
    const isCited = JSON.stringify(link) === JSON.stringify(cited);
    const cite = () => onCite(isCited ? undefined : link);
    const onKeyDown = (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      cite();
    };
    return (
      // biome-ignore lint/a11y/useSemanticElements: a <button> cannot break across lines.
      <span
        class="citation"
        role="button"
        tabIndex={0}
        title="Show it in the model"
        aria-pressed={isCited}
        onClick={cite}
        onKeyDown={onKeyDown}
      >
        <Prose text={text} />
      </span>
    );
  });
  return <>{pieces}</>;
}

/** Why a zone is covered, or why it is not: an example, with a reason for each of its clocks. */
export function Reasons({ why: { summary, columns, reasons, conclusion, tests }, ...citing }: Props) {
  return (
    <div class="reasons">
      <p>
        <Prose text={summary} />
      </p>
      {reasons.length > 0 && (
        <table aria-label="Example">
          <thead>
            <tr>
              <td />
              {columns.map((column, at) => (
                <th scope="col" class={at === 0 ? "example" : "stand-in"}>
                  {capitalised(column)}
                </th>
              ))}
            </tr>
          </thead>
          {reasons.map(({ subject, values, text }) => (
            <tbody>
              <tr class={values[0] === values[1] ? undefined : "differs"}>
                <th scope="rowgroup">
                  <Formula text={subject} />
                </th>
                {values.map((value) => (
                  <td>{value}</td>
                ))}
              </tr>
              <tr>
                <td colSpan={1 + columns.length}>
                  <Sentence phrases={text} {...citing} />
                </td>
              </tr>
            </tbody>
          ))}
        </table>
      )}
      {conclusion.length > 0 && (
        <p>
          <Prose text={conclusion.join(" ")} />
        </p>
      )}
      {tests && (
        <details>
          <summary>In the words of the theory</summary>
          <p>
            A point is a <i>valuation</i>, and its stand-in <i>simulates</i> it: after any wait, the stand-in passes
            each test of G(q) that the point passes. G(q) holds the tests that can still matter from these locations q:
          </p>
          <Formulas label="G(q)" texts={tests} none="There are none." />
        </details>
      )}
    </div>
  );
}
