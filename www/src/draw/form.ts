// The form of the selected part. What is typed there stays until the text has it, or the user gives it up.

import { batch, signal } from "@preact/signals";
import type { Field, FieldValue, Part, Refusal } from "../../wasm/zonelab";
import { drawnProcess } from "../automata/choice";
import { despiteInterruptions } from "../core/client";
import { text } from "../state/document";
import { views } from "../state/model";
import { anchored, remark, selected } from "./state";
import { apply, inTurn, waiting } from "./turns";

export interface Form {
  part: Part;
  fields: FieldValue[];
  /** Stays the same from the opening of a form to its closing. */
  opening: { takesFocus: boolean };
}

export const form = signal<Form | undefined>(undefined);
/** What the text does not have yet. */
export const typed = signal<Partial<Record<Field, string>>>({});
export const refused = signal<Refusal | undefined>(undefined);

const fieldsOf = async (part: Part) =>
  (await despiteInterruptions(() => views.view(text.peek(), "fields", { part }))).fields;

export function discardForm() {
  batch(() => {
    form.value = undefined;
    typed.value = {};
    refused.value = undefined;
  });
}

/** The field that has the focus first. */
export const MAIN_FIELDS: Field[] = ["name", "event"];

/** What has been typed while a form is on its way. Undefined if none is. */
export const typedAhead = signal<string | undefined>(undefined);

/** Selects a part and shows its form. To be called in a turn. */
export async function openForm(part: Part, takesFocus: boolean) {
  discardForm();
  selected.value = part;
  const fields = await fieldsOf(part);
  const [early, main] = [typedAhead.peek(), fields.find(({ field, locked }) => MAIN_FIELDS.includes(field) && !locked)];
  batch(() => {
    if (early && main) typed.value = { [main.field]: early };
    form.value = { part, fields, opening: { takesFocus: takesFocus || Boolean(early) } };
    typedAhead.value = undefined;
  });
}

/** Writes what was typed into the text. False if that is refused. */
async function commit(): Promise<boolean> {
  const [open, sent] = [form.peek(), typed.peek()];
  const fields = (open?.fields ?? []).flatMap(({ field, value }): [Field, string][] =>
    sent[field] === undefined || sent[field] === value ? [] : [[field, sent[field]]],
  );
  if (!open || fields.length === 0) {
    refused.value = undefined;
    return true;
  }
  const response = await apply({ gesture: { set: { part: open.part, fields } } });
  if ("refusal" in response) {
    refused.value = response;
    return false;
  }
  const part = response.made ?? open.part;
  if (part.process !== open.part.process) {
    anchored.value = part.process;
    if (drawnProcess.value !== undefined) drawnProcess.value = part.process;
  }
  const written = await fieldsOf(part);
  if (form.peek() !== open) return true;
  const typedSince = Object.entries(typed.peek()).filter(([field, value]) => sent[field as Field] !== value);
  batch(() => {
    selected.value = part;
    form.value = { ...open, part, fields: written };
    typed.value = Object.fromEntries(typedSince);
    refused.value = undefined;
  });
  return true;
}

export const commitForm = () => inTurn(commit);

/** Takes a turn once the open form is in the text, and closes that. A form that is refused stays, and nothing else happens. */
export const afterForm = (work?: () => unknown) =>
  inTurn(async () => {
    if (!(await commit())) return;
    discardForm();
    await work?.();
  }).then(() => {
    if (waiting.peek() === 0) typedAhead.value = undefined;
  });

/** Like `afterForm`, for a new gesture: what was said of the last one goes. */
export function newGesture(work: () => unknown) {
  remark.value = undefined;
  return afterForm(work);
}
