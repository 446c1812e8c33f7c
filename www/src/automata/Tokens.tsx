import { textWidth } from "../ui/text";
import type { Words } from "./candidates";
import type { Token } from "./marks";
import { TOKEN } from "./metrics";

const SIZE = 10.5;
/** The most tokens that stand side by side. */
const ROW = 3;
const LONGEST = 8;

/** `P(2)` is `2`, and a process with a name of its own is called by that. */
function shortName(process: string): string {
  const letters = [...(/\((.*)\)$/.exec(process)?.[1] ?? process)];
  return letters.length > LONGEST ? `…${letters.slice(1 - LONGEST).join("")}` : letters.join("");
}

interface Props {
  tokens: Token[];
  place: Words;
  /** Whether a token must tell its process from others, and its location from the others of a family. */
  says: { process: boolean; member: boolean };
}

/** The processes that are in one location. Where there are many, those that stand still are only counted. */
export function Tokens({ tokens, place: { centre, width: room, align }, says }: Props) {
  const chipOf = (token: Token) => {
    const words = [says.process && shortName(token.process), says.member && /\[.*/.exec(token.location)?.[0]];
    return { text: words.filter(Boolean).join(" "), of: [token] };
  };
  const most = says.member ? ROW - 1 : ROW;
  const movers = tokens.filter(({ moves }) => moves);
  const named = tokens.length <= most ? tokens : movers.length < most ? movers : [];
  const rest = tokens.filter((token) => !named.includes(token));
  const count = { text: `${named.length > 0 ? "+" : "×"}${rest.length}`, of: rest };
  const chips = [...named.map(chipOf), ...(rest.length > 0 ? [count] : [])].map((chip) => ({
    ...chip,
    width: Math.max(TOKEN, textWidth(chip.text, SIZE, 700) + 7),
  }));
  const whole = chips.reduce((sum, { width }) => sum + width + 1, -1);
  let right = centre[0] - { start: room / 2, middle: whole / 2, end: whole - room / 2 }[align] - 1;
  return (
    <g class="tokens" font-size={SIZE} data-screen-only>
      {chips.map(({ text, of, width }) => {
        right += width + 1;
        return (
          <g class={of.some(({ moves }) => moves) ? "token moves" : "token"}>
            <title>{of.map(({ process, location }) => `${process} is in ${location}`).join("\n")}</title>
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
