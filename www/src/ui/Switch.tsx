import "./switch.css";

interface Props<Name extends string> {
  label: string;
  /** The choices, in the order shown. A choice without a title is hidden. */
  titles: Partial<Record<Name, string>>;
  chosen: Name;
  onChoose(name: Name): void;
}

/** A row of buttons, one of which is pressed. */
export function Switch<Name extends string>({ label, titles, chosen, onChoose }: Props<Name>) {
  return (
    <fieldset class="switch" aria-label={label}>
      {(Object.keys(titles) as Name[]).map((name) => (
        <button type="button" key={name} aria-pressed={name === chosen} onClick={() => onChoose(name)}>
          {titles[name]}
        </button>
      ))}
    </fieldset>
  );
}
