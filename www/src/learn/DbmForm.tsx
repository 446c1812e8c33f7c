import { Formula } from "../ui/text";

interface Props {
  clocks: string[];
  /** As the core reads it: a line for each row, and `|` between cells. */
  answer: string;
  wrong?: [number, number];
  onChange(answer: string): void;
}

export const blankMatrix = (clocks: string[]) => clocks.map(() => "|".repeat(clocks.length - 1)).join("\n");

export function DbmForm({ clocks, answer, wrong, onChange }: Props) {
  const rows = answer.split("\n").map((row) => row.split(/ ?\| ?/));
  const cells = clocks.map((_, row) => clocks.map((_, column) => rows[row]?.[column] ?? ""));
  const type = (row: number, column: number, typed: string) => {
    const changed = cells.with(row, cells[row]?.with(column, typed.replaceAll("|", "")) ?? []);
    onChange(changed.map((line) => line.join(" | ")).join("\n"));
  };
  const head = (name: string, scope: "row" | "col") => (
    <th scope={scope}>
      <Formula text={name} />
    </th>
  );
  return (
    <table class="dbm-form">
      <caption class="hint">
        Each cell is an upper bound on its column minus its row. Type <code>{"<= 3"}</code>, <code>{"< -1"}</code>, or{" "}
        <code>inf</code> for no bound.
      </caption>
      <thead>
        <tr>
          <td />
          {clocks.map((name) => head(name, "col"))}
        </tr>
      </thead>
      <tbody>
        {clocks.map((minus, row) => (
          <tr>
            {head(minus, "row")}
            {clocks.map((plus, column) => (
              <td>
                {row === column ? (
                  "≤ 0"
                ) : (
                  <input
                    value={cells[row]?.[column]}
                    aria-label={`${plus} − ${minus}`}
                    aria-invalid={wrong?.[0] === row && wrong[1] === column}
                    placeholder={`${plus} − ${minus}`}
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck={false}
                    onInput={({ currentTarget }) => type(row, column, currentTarget.value)}
                  />
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
