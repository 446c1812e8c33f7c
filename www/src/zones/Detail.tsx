import "./detail.css";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Unfolding, Why, ZoneDetail } from "../../wasm/zonelab";
import { highlightOf, useHighlight } from "../state/highlight";
import { IconButton } from "../ui/Icon";
import { Switch } from "../ui/Switch";
import { Formula, onlyProcess, Prose } from "../ui/text";
import { useSize } from "../ui/use-size";
import { ASPECTS, aspect, form, oneOf, stage, wide } from "./choice";
import { MatrixTable } from "./MatrixTable";
import { Plot } from "./Plot";
import { walkButtons } from "./walk";

const FORMS = { dbm: "DBM", plot: "Plot" };
/** The width, in pixels, that a plot needs beside a table, and the height that it needs beneath one. */
const PLOT_WIDTH = 175;
const PLOT_HEIGHT = 250;

function Formulas({ label, texts, none }: { label: string; texts: string[]; none: string }) {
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

function Reasons({ why: { summary, reasons, tests } }: { why: Why }) {
  return (
    <div class="reasons">
      {[summary, ...reasons].map((text) => (
        <p class="zone-note">
          <Prose text={text} />
        </p>
      ))}
      {tests && (
        <div class="labelled">
          <span class="hint" title="The tests on clocks that can still matter from these locations">
            G(q), the tests ahead
          </span>
          <Formulas label="G(q)" texts={tests} none="none" />
        </div>
      )}
    </div>
  );
}

/** One zone: its constraints, its DBM and its plot. The children join its heading. */
export function Detail({
  detail,
  merges,
  children,
}: {
  detail: ZoneDetail;
  merges: boolean;
  children: ComponentChildren;
}) {
  const { title, state, aspects, matrix, plot, unfolding, why } = detail;
  const [clocks, setClocks] = useState<string[]>([]);
  useHighlight({
    ...highlightOf(detail.highlight),
    variables: clocks.flatMap((clock) => [clock.replace(/^−/, ""), `${onlyProcess()}.${clock}`]),
    ranges: unfolding?.source[1] ? [unfolding.source] : undefined,
  });

  const pane = useRef<HTMLElement>(null);
  const room = useSize(pane);
  const widths = matrix.columns.map((name) => Math.max(41, name.length * 7 + 13));
  const tableWidth = widths.reduce((sum, width) => sum + width, Math.max(...widths));
  const beside = room.width >= Math.max(tableWidth, 168) + PLOT_WIDTH + 36;
  const both = beside || room.height >= 200 + matrix.rows.length * 26 + PLOT_HEIGHT;
  const shown = plot ? oneOf(FORMS, form.value || (why ? "plot" : "dbm")) : "dbm";
  const question = merges ? "Why is it merged?" : detail.covers ? "What does it cover?" : ASPECTS.why;
  const names = why?.names ?? (unfolding ? ["after", "before"] : [title.toLowerCase()]);

  return (
    <section class={wide.value ? "zone-detail wide" : "zone-detail"} aria-label="Selected zone" ref={pane}>
      <div class="zone-heading">
        <h3 title={state}>
          {title} <span class="hint">{state}</span>
        </h3>
        {children}
        <IconButton
          icon={wide.value ? "forward" : "fit"}
          label={wide.value ? "Show the graph again" : "Give the zone more room"}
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
        {plot && !both && (
          <Switch label="Form of the zone" titles={FORMS} chosen={shown} onChoose={(name) => (form.value = name)} />
        )}
      </div>
      {unfolding && <Stages unfolding={unfolding} />}
      {why ? (
        <Reasons why={why} />
      ) : (
        <Formulas
          label="Constraints"
          texts={detail.constraints}
          none={plot ? "No constraint: the clocks may have any values." : "There are no clocks."}
        />
      )}
      <div class={beside ? "zone-forms beside" : "zone-forms"}>
        {(both || shown === "dbm") && (
          <MatrixTable
            matrix={matrix}
            compared={why ? `In ${why.names[1]} it is` : "Before, it was"}
            onSelect={setClocks}
          />
        )}
        {plot && (both || shown === "plot") && <Plot plot={plot} clocks={detail.clocks} names={names} />}
      </div>
      {detail.note && (
        <p class="hint zone-note">
          <Prose text={detail.note} />
        </p>
      )}
    </section>
  );
}
