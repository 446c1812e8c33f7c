import type { ComponentChildren } from "preact";
import type { Arrow, Lasso, Vertex } from "../../wasm/zonelab";
import type { Point } from "../graphviz/client";
import { type Highlight, highlightOf } from "../state/highlight";
import type { Figure } from "./figure";
import { coverOf, missingOf, tokensOf } from "./marks";
import { LABEL_SIZE, NAME_SIZE } from "./metrics";
import { Edge, Location } from "./Parts";
import type { UnreachedIn } from "./use-unreached";

interface Props {
  figure: Figure;
  /** Its top left corner. */
  place: Point;
  highlight: Highlight;
  lasso?: Lasso;
  unreached?: UnreachedIn;
  /** Drawn on top, in the coordinates of the figure. */
  children?: ComponentChildren;
}

/** One automaton. */
export function Drawing({ figure, place, highlight, lasso, unreached, children }: Props) {
  const { automaton, title, corner, vertices, arrows } = figure;
  const [process] = automaton.processes;
  const missed = highlightOf(lasso?.awaited?.missed);
  const layers = Object.entries({
    missed: coverOf(automaton, missed),
    repeated: coverOf(automaton, highlightOf(lasso?.repeated)),
    highlighted: coverOf(automaton, highlight),
  });
  const marksOfArrow = (arrow: Arrow) => layers.flatMap(([mark, cover]) => (cover.arrow(arrow) ? mark : []));
  const marksOfVertex = (vertex: Vertex) => layers.flatMap(([mark, cover]) => (cover.vertex(vertex) ? mark : []));
  const grey = unreached?.(automaton);
  const greyIf = (isUnreached?: boolean) => (isUnreached ? ["unreached"] : []);
  const tokens = [...tokensOf(automaton, highlight), ...missingOf(automaton, missed)];
  return (
    <g
      class="automaton"
      data-figure={automaton.name}
      data-process={automaton.observer ? undefined : automaton.name}
      font-size={LABEL_SIZE}
      transform={`translate(${place[0] - corner[0]} ${place[1] - corner[1]})`}
    >
      {automaton.locations[0]?.drawn && (
        // The names of such locations stand free and in bold, so a frame tells the title from them.
        <rect
          class="frame"
          x={corner[0] - 8}
          y={corner[1] - 5}
          width={figure.width + 16}
          height={figure.height + 12}
          rx={6}
        />
      )}
      <text class="title" data-title x={corner[0]} y={corner[1] + NAME_SIZE} font-size={NAME_SIZE}>
        {title}
      </text>
      {arrows.map((placed, index) => (
        <Edge
          placed={placed}
          index={index}
          process={process}
          marks={[...greyIf(grey?.arrows[index]), ...marksOfArrow(placed.arrow)]}
        />
      ))}
      {vertices.map((placed, index) => (
        <Location
          placed={placed}
          index={index}
          process={process}
          marks={[...greyIf(grey?.vertices[index]), ...marksOfVertex(placed.vertex)]}
          tokens={tokens.filter(({ location }) => placed.vertex.locations.includes(location))}
          isShared={automaton.processes.length > 1}
        />
      ))}
      {children}
    </g>
  );
}
