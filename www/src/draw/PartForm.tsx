// The form that opens beside a process, a location or an edge.

import "./form.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon, IconButton } from "../ui/Icon";
import { Prose } from "../ui/text";
import { Fields } from "./Fields";
import { afterForm, discardForm, type Form, form, refused, typed } from "./form";
import { chooseEnds } from "./gestures";
import { deleteSelected, focusMainField, focusPicture, travelByKey } from "./keyboard";
import { figureFor, vertexOf } from "./parts";

const GAP = 22;
const MARGIN = 8;

const overlap = (one: DOMRect, other: DOMRect) =>
  Math.max(0, Math.min(one.right, other.right) - Math.max(one.left, other.left)) *
  Math.max(0, Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top));

const inWindow = (x: number, y: number, { offsetWidth: width, offsetHeight: height }: HTMLElement) =>
  new DOMRect(
    Math.max(MARGIN, Math.min(x, document.documentElement.clientWidth - width - MARGIN)),
    Math.max(MARGIN, Math.min(y, innerHeight - height - MARGIN)),
    width,
    height,
  );

/** The spot near the selected part at which the form hides least of the picture. */
function spotFor(sheet: HTMLElement): DOMRect {
  const boxes = (selector: string) =>
    [...document.querySelectorAll(selector)].map((one) => one.getBoundingClientRect());
  const [part = new DOMRect()] = [...boxes(".automata [data-selected]"), ...boxes(".automata")];
  const others = boxes(".automata :is([data-figure] text, .rim), .draw-tools");
  const { offsetWidth: width, offsetHeight: height } = sheet;
  const lefts = [part.x + part.width / 2 - width / 2, part.x, part.right - width];
  const tops = [part.y + part.height / 2 - height / 2, part.y, part.bottom - height];
  const spots = [part, ...boxes(".automata [data-figure]:has([data-selected])")].flatMap(
    ({ left, right, top, bottom }) => [
      ...[bottom + GAP, top - GAP - height].flatMap((y) => lefts.map((x) => inWindow(x, y, sheet))),
      ...[right + GAP, left - GAP - width].flatMap((x) => tops.map((y) => inWindow(x, y, sheet))),
    ],
  );
  const away = (spot: DOMRect) =>
    Math.max(part.left - spot.right, spot.left - part.right, part.top - spot.bottom, spot.top - part.bottom);
  const cost = (spot: DOMRect) =>
    others.reduce((sum, box) => sum + overlap(spot, box), 10 * overlap(spot, part)) + 3 * away(spot);
  return spots.reduce((best, spot) => (cost(spot) < cost(best) ? spot : best));
}

function Sheet({ part, fields, opening }: Form) {
  const root = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    const sheet = root.current as HTMLFormElement;
    // The form stays where it opened, even if its part grows or moves.
    const { x, y } = spotFor(sheet);
    const place = () => {
      const { left, top } = inWindow(x, y, sheet);
      sheet.style.setProperty("--left", `${left}px`);
      sheet.style.setProperty("--top", `${top}px`);
    };
    place();
    const sizes = new ResizeObserver(place);
    for (const element of [sheet, document.body]) sizes.observe(element);
    if (opening.takesFocus) {
      const field = focusMainField();
      if (!field) sheet.querySelector("button")?.focus();
      else if (Object.keys(typed.peek()).length === 0) field.select();
    }
    // On a phone the form has a fixed place, so the page moves to keep the part in view.
    const [own, picked] = [sheet, document.querySelector(".automata [data-selected]")].map((one) =>
      one?.getBoundingClientRect(),
    );
    if (own && picked && own.left === 0 && picked.bottom > own.top - GAP) scrollBy(0, picked.bottom - own.top + GAP);
    const listening = new AbortController();
    const leave = ({ target }: Event) => (target as Element).closest(".automata-pane") || afterForm();
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, leave, listening);
    return () => {
      sizes.disconnect();
      listening.abort();
    };
  }, [opening]);

  const figure = figureFor(part.process);
  const vertex = figure ? vertexOf(figure, part) : -1;
  const kind = part.location !== undefined ? "Location" : part.edge !== undefined ? "Edge" : "Process";
  const locations = figure?.vertices.map(({ vertex }) => vertex.name) ?? [];
  const giveUp = () => {
    discardForm();
    focusPicture();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Escape") {
      event.preventDefault();
      giveUp();
    }
    // What was typed has the field's own undo, until it is in the text.
    else if (Object.keys(typed.peek()).length === 0) travelByKey(event);
    event.stopPropagation();
  };
  const fault = refused.value;
  return (
    <form
      ref={root}
      class="part-form"
      aria-label={kind}
      onKeyDown={onKeyDown}
      onSubmit={(event) => {
        event.preventDefault();
        void afterForm(focusPicture);
      }}
    >
      <div class="part-form-head">
        <h3>{kind === "Process" ? kind : `${kind} of ${part.process}`}</h3>
        <IconButton icon="close" label="Close" onClick={() => (fault ? giveUp() : afterForm(focusPicture))} />
      </div>
      <Fields lines={fields} locations={locations} />
      {fault && !fields.some(({ field }) => field === fault.field) && (
        <p class="fault" role="alert">
          <Prose text={fault.refusal} />
        </p>
      )}
      <div class="part-form-foot">
        <button type="button" class="button outlined" onClick={deleteSelected}>
          <Icon name="trash" />
          Delete
        </button>
        {figure && vertex >= 0 && (
          <button
            type="button"
            class="button outlined"
            onClick={() => chooseEnds({ figure, vertex }).then(focusPicture)}
          >
            Add an edge
          </button>
        )}
        <span class="spacer" />
        <button type="submit" class="button primary">
          Done
        </button>
      </div>
    </form>
  );
}

export const PartForm = () => (form.value ? <Sheet {...form.value} /> : null);
