import { textWidth } from "../ui/text";
import { type Words, widened } from "./candidates";
import type { Token } from "./marks";
import { TOKEN } from "./metrics";

const SIZE = 10.5;
/** The most tokens that stand side by side. */
const ROW = 3;
const LONGEST = 8;
const LISTED = 12;

/** `P(2)` is `2`, and a process with a name of its own is called by that. */
export function shortName(process: string): string {
  const letters = [...(/\((.*)\)$/.exec(process)?.[1] ?? process)];
  return letters.length > LONGEST ? `…${letters.slice(1 - LONGEST).join("")}` : letters.join("");
}

const told = ({ process, location, state }: Token) =>
  `${process} ${state === "missed" ? "never gets to" : "is in"} ${location}`;

interface Props {
  tokens: Token[];
  place: Words;
  /** Whether a token must tell its process from others, and its location from the others of a family. */
  says: { process: boolean; member: boolean };
}

/** The processes that are in one location. Where there are many, those that stand still are only counted. */
export function Tokens({ tokens, place, says }: Props) {
  const chipOf = (token: Token) => {
    const words = [says.process && shortName(token.process), says.member && /\[.*/.exec(token.location)?.[0]];
    return { text: words.filter(Boolean).join(" "), of: [token] };
  };
  const most = says.member ? ROW - 1 : ROW;
  const notable = tokens.filter(({ state }) => state !== "stays");
  const named = tokens.length <= most ? tokens : notable.length < most ? notable : [];
  const rest = tokens.filter((token) => !named.includes(token) && token.state !== "missed");
  const count = { text: `${named.length > 0 ? "+" : "×"}${rest.length}`, of: rest };
  const chips = [...named.map(chipOf), ...(rest.length > 0 ? [count] : [])].map((chip) => ({
    ...chip,
    width: Math.max(TOKEN, textWidth(chip.text, SIZE, 700) + 7),
  }));
  const whole = chips.reduce((sum, { width }) => sum + width + 1, -1);
  const { centre } = widened(place, whole);
  let right = centre[0] - whole / 2 - 1;
  return (
    <g class="tokens" font-size={SIZE} data-screen-only>
      {chips.map(({ text, of, width }) => {
        right += width + 1;
        return (
          <g class={`token ${of.find(({ state }) => state !== "stays")?.state ?? "stays"}`}>
            <title>{[...of.slice(0, LISTED).map(told), ...(of.length > LISTED ? ["…"] : [])].join("\n")}</title>
            <rect x={right - width} y={centre[1] - TOKEN / 2} width={width} height={TOKEN} rx={TOKEN / 2} />
            <text class="name" x={right - width / 2} y={centre[1] + 0.35 * SIZE}>
              {text}
            </text>
          </g>
        );
      })}
    </g>
  );
}
