import { oneOf } from "./choice";

/** A labelled choice. The hint is its tooltip. */
export function Setting(props: {
  label: string;
  hint: string;
  choices: Record<string, string>;
  value?: string;
  onChoose(name: string): void;
}) {
  return (
    <label class="zones-setting" title={props.hint}>
      <span>{props.label}</span>
      <select value={oneOf(props.choices, props.value)} onChange={(event) => props.onChoose(event.currentTarget.value)}>
        {Object.entries(props.choices).map(([name, title]) => (
          <option value={name}>{title}</option>
        ))}
      </select>
    </label>
  );
}
