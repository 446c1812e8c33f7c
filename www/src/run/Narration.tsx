import type { Answer, Moment, Timeline as Stretch } from "../../wasm/zonelab";
import { Prose } from "../ui/text";

/** The processes and the values that a sentence names. */
const MOVES = 3;
const VALUES = 6;

function happening({ number, time, edges, events }: Moment, endless: boolean): string {
  if (number === 0) return "The run starts.";
  if (edges.length === 0) return endless ? "Time passes, and no step is taken." : `Time passes until ${time}.`;
  const moves = edges
    .slice(0, MOVES)
    .map(({ process, source, target }) =>
      source === target
        ? `\`${process}\` stays in \`${source}\``
        : `\`${process}\` goes from \`${source}\` to \`${target}\``,
    );
  if (edges.length > MOVES) moves.push(`${edges.length - MOVES} more take part`);
  const on = events.length > 0 ? `, on \`${events.join(", ")}\`` : "";
  return `At time ${time}${on}, ${new Intl.ListFormat("en-GB").format(moves)}.`;
}

/** What a moment means for the check, if anything. */
function significance(number: number, { decided, lasso }: Stretch, answer?: Answer): string | undefined {
  if (decided?.moment !== number || !answer) return undefined;
  const { bound, holds } = answer;
  const allowed = lasso && !bound ? decided.measures.find(({ deadline }) => deadline) : undefined;
  if (allowed)
    return `The time allowed starts ${allowed.from === number ? "here" : "before the next step"}, and runs out at time ${allowed.deadline?.[1]}.`;
  if (!bound) return decided.finding && `The check ${holds ? "holds" : "fails"} here: ${decided.finding}.`;
  const values = decided.values.slice(0, VALUES).map(([, formula]) => `\`${formula}\``);
  const seen = values.length > 0 ? `: ${values.join(", ")}` : "";
  if (bound.value.endsWith("inf")) return `The value is measured here${seen}. There is no finite bound.`;
  return `Here the run ${bound.attained ? "reaches" : "comes near"} the bound of ${bound.value.replace("-", "−")}${seen}.`;
}

interface Props {
  moment: Moment;
  stretch: Stretch;
  /** The answer that this run is the witness of. */
  answer?: Answer;
}

/** What happens at a moment, and what follows from it. */
export function Narration({ moment, stretch, answer }: Props) {
  const remark = significance(moment.number, stretch, answer);
  return (
    <>
      <Prose text={happening(moment, stretch.lasso !== undefined)} />{" "}
      {remark && (
        <b>
          <Prose text={remark} />
        </b>
      )}
    </>
  );
}
