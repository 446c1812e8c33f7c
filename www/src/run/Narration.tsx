import type { Bound, Moment, PathKind, Timeline as Stretch } from "../../wasm/zonelab";
import { Prose } from "../ui/text";
import { sequel } from "./lasso";

/** The processes and the values that a sentence names. */
const MOVES = 3;
const VALUES = 6;

const STUCK = "From here no step is possible, and time cannot go on for ever.";

function happening({ number, time, delay, edges, events }: Moment, endless: boolean): string {
  if (number === 0) return "The run starts.";
  if (edges.length === 0)
    return endless ? `Time passes until ${time}, and on.` : `Time passes for ${delay} more, until ${time}.`;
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
function significance(number: number, { decided, lasso }: Stretch, bound?: Bound): string | undefined {
  if (lasso?.awaited?.from === number) return `From here on, \`${lasso.awaited.text}\` never comes.`;
  if (decided?.moment !== number) return undefined;
  const allowed = lasso && !bound ? decided.measures.find(({ deadline }) => deadline) : undefined;
  if (allowed)
    return `The time allowed starts ${allowed.from === number ? "here" : "in the next delay"}, and runs out at time ${allowed.deadline?.[1]}.`;
  const values = decided.values.slice(0, VALUES).map(([name, value]) => `\`${name} = ${value}\``);
  const seen = values.length > 0 ? `: ${values.join(", ")}` : "";
  if (!bound) return `This decides the check${seen}.`;
  if (bound.value.endsWith("inf")) return `The value is measured here${seen}. There is no finite bound.`;
  return `Here the run ${bound.attained ? "reaches" : "comes near"} the bound of ${bound.value.replace("-", "−")}${seen}.`;
}

interface Props {
  moment: Moment;
  stretch: Stretch;
  last: number;
  /** The bound that this run is the witness of. */
  bound?: Bound;
  /** The kind of maximal path that it is. */
  path?: PathKind;
}

/** What happens at a moment, and what follows from it. */
export function Narration({ moment, stretch, last, bound, path }: Props) {
  const { lasso } = stretch;
  const ending = path === "timelock" ? STUCK : lasso && !(path && lasso.kind === "waiting") && sequel(lasso);
  const meaning = path === "timelock" ? undefined : significance(moment.number, stretch, bound);
  const remarks = [meaning, moment.number === last && ending];
  const remark = remarks.filter(Boolean).join(" ");
  return (
    <>
      <Prose text={happening(moment, lasso !== undefined)} />{" "}
      {remark && (
        <b>
          <Prose text={remark} />
        </b>
      )}
    </>
  );
}
