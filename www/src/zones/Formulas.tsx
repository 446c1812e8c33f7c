import { Formula } from "../ui/text";

/** Constraints in a row, or a sentence if there are none. */
export function Formulas({ label, texts, none }: { label: string; texts: string[]; none: string }) {
  if (texts.length === 0) return <p class="formulas hint">{none}</p>;
  return (
    <ul class="formulas" aria-label={label} tabIndex={texts.length > 4 ? 0 : undefined}>
      {texts.map((text) => (
        <li>
          <Formula text={text} />
        </li>
      ))}
    </ul>
  );
}
