import "./detail.css";
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { PhraseLink, Unfolding, ZoneDetail } from "../../wasm/zonelab";
import { highlightOf, useHighlight } from "../state/highlight";
import { IconButton } from "../ui/Icon";
import { Switch } from "../ui/Switch";
import { Formula, onlyProcess, Prose } from "../ui/text";
import { type Size, useSize } from "../ui/use-size";
import { ASPECTS, aspect, form, oneOf, stage, wide } from "./choice";
import { Formulas } from "./Formulas";
import { MatrixTable } from "./MatrixTable";
import { Plot } from "./Plot";
import { slideLayout, tableSize } from "./slide";
import { Reasons } from "./Why";
import { walkButtons } from "./walk";

const FORMS = { dbm: "DBM", plot: "Plot" };
/** The width, in pixels, that a plot needs beside a table, and the height that it needs beneath one. */
const PLOT_WIDTH = 175;
const PLOT_HEIGHT = 250;
/** The usual size of the type in a table. */
const TEXT = 13;

function Stages({ unfolding: { stages, at, explanation, empty } }: { unfolding: Unfolding }) {
  return (
    <>
      <ol class="stages" aria-label="Operations of the edge" onKeyDown={walkButtons}>
        {stages.map(([kind, formula], index) => (
          <li>
            <button
              type="button"
              aria-current={index === at ? "step" : undefined}
              tabIndex={index === at ? 0 : -1}
              onClick={() => (stage.value = String(index))}
            >
              {kind}{" "}
              {formula && (
                <b>
                  <Formula text={formula} />
                </b>
              )}
            </button>
          </li>
        ))}
      </ol>
      <p class={empty ? "zone-note emptied" : "zone-note"} aria-live="polite">
        <Prose text={explanation} />
      </p>
    </>
  );
}

interface Props {
  detail: ZoneDetail;
  /** The size of the view if it fills a wide window. The DBM and the plot are then both shown. */
  slide?: Size;
  /** They join the heading. */
  children: ComponentChildren;
}

/** One zone: its constraints, its DBM and its plot. */
export function Detail({ detail, slide, children }: Props) {
  const { title, state, aspects, question, matrix, plot, unfolding, why } = detail;
  const [clocks, setClocks] = useState<string[]>([]);
  const [cited, setCited] = useState<PhraseLink>();
  useEffect(() => setCited(undefined), [JSON.stringify(why)]);
  const source = cited?.source ?? unfolding?.source;
  useHighlight({
    ...highlightOf(cited?.highlight ?? detail.highlight),
    variables: clocks.flatMap((clock) => [clock.replace(/^−/, ""), `${onlyProcess()}.${clock}`]),
    ranges: source?.[1] ? [source] : undefined,
  });

  const pane = useRef<HTMLElement>(null);
  const room = useSize(pane);
  // An empty zone has no reasons, but must not change the layout of one who steps through them.
  const asksWhy = aspect.value === "why";
  const isSlide = slide !== undefined;
  const table = tableSize(matrix);
  const fitsBeside = room.width >= Math.max(table.width * TEXT, 168) + PLOT_WIDTH + 36;
  const beside = isSlide ? !asksWhy : fitsBeside;
  const both = isSlide || beside || room.height >= 240 + table.height * TEXT + PLOT_HEIGHT;
  const layout = slide && slideLayout(slide, table, aspect.value);
  const style = layout && {
    "--zone": `${100 * layout.zone}cqw`,
    "--figures": `${100 * layout.figures}cqw`,
    "--table-text": `${layout.size / 16}rem`,
  };
  const shown = plot ? oneOf(FORMS, form.value || (why ? "plot" : "dbm")) : "dbm";
  const forms = plot && !both && (
    <Switch label="Form of the zone" titles={FORMS} chosen={shown} onChoose={(name) => (form.value = name)} />
  );
  const names = why?.names ?? (unfolding ? ["after", "before"] : [title.toLowerCase()]);

  return (
    <section
      class={`zone-detail${isSlide ? "" : " scrolls"}${wide.value ? " wide" : ""} asks-${oneOf(ASPECTS, aspect.value)}`}
      style={style}
      aria-label="Selected zone"
      ref={pane}
    >
      <div class="zone-heading">
        <h3 title={state}>
          {title} <span class="hint">{state}</span>
        </h3>
        {children}
        <IconButton
          icon={wide.value ? "forward" : "back"}
          label={wide.value ? "Show the graph again" : "Hide the graph"}
          onClick={() => (wide.value = wide.value ? undefined : "1")}
        />
      </div>
      <div class="zone-switches">
        <Switch
          label="What to show"
          titles={Object.fromEntries(aspects.map((name) => [name, name === "why" ? question : ASPECTS[name]]))}
          chosen={detail.aspect}
          onChoose={(name) => (aspect.value = name)}
        />
        {!why && forms}
      </div>
      <div class={isSlide ? "zone-text scrolls" : "zone-text"} tabIndex={isSlide ? 0 : undefined}>
        {unfolding && <Stages unfolding={unfolding} />}
        {why && <Reasons why={why} cited={cited} onCite={setCited} />}
        {detail.aspect === "zone" && plot && !(isSlide && detail.note) && (
          <p class="hint">A zone is a set of points, or clock values. Here:</p>
        )}
        {!why?.names[1] && (
          <Formulas
            label="Constraints"
            texts={detail.constraints}
            none={plot ? "The clocks may have any values." : "This model has no clocks."}
          />
        )}
        {detail.note && isSlide && <Note text={detail.note} />}
      </div>
      {why && forms && <div class="zone-switches">{forms}</div>}
      <div class={beside ? "zone-forms beside" : "zone-forms"}>
        {(both || shown === "dbm") && (
          <MatrixTable matrix={matrix} brief={isSlide && asksWhy} other={why?.names[1]} onSelect={setClocks} />
        )}
        {plot && (both || shown === "plot") && <Plot plot={plot} clocks={detail.clocks} names={names} />}
      </div>
      {detail.note && !isSlide && <Note text={detail.note} />}
    </section>
  );
}

function Note({ text }: { text: string }) {
  return (
    <p class="hint zone-note">
      <Prose text={text} />
    </p>
  );
}
