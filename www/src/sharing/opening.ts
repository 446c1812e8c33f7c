// Files that are chosen, dropped or pasted. UPPAAL's XML opens as text, and a `.q` file adds to its model.

import { despiteInterruptions, messageOf } from "../core/client";
import { replaceText } from "../editor/handle";
import { openModel } from "../state/address";
import { type Opening, text } from "../state/document";
import { views } from "../state/model";
import { notify } from "../state/notices";
import { asSentence, counted } from "../ui/text";
import { isUppaalXml, stemOf } from "./files";
import { MODEL_BYTES } from "./link";

/** The remarks that one notice has room for. */
const REMARKS = 4;

/** What the user must be told once everything is open. */
class Remarks {
  private errors: string[] = [];
  others: string[] = [];

  /** Runs one part of the opening. If it fails, the other parts go on. */
  async attempt<Value>(name: string, part: () => Promise<Value>): Promise<Value | undefined> {
    try {
      return await despiteInterruptions(part);
    } catch (error) {
      this.errors.push(
        `${name} was not opened: ${asSentence(messageOf(error)).replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase())}`,
      );
      return undefined;
    }
  }

  show() {
    const all = [...this.errors, ...this.others];
    const more = all.length > REMARKS ? [`And ${all.length - REMARKS} more.`] : [];
    if (all.length > 0)
      notify("open", this.errors.length > 0 ? "error" : "warning", [...all.slice(0, REMARKS), ...more].join(" "));
  }
}

async function decoded(file: File): Promise<string> {
  // UTF-16 takes two bytes for one. The core applies the exact limit.
  if (file.size > 2 * MODEL_BYTES + 2) throw new Error(`it is over the limit of ${MODEL_BYTES >> 20} MiB`);
  return views.ask("decode", new Uint8Array(await file.arrayBuffer()));
}

/** XML that cannot be read opens as it is, so that the editor shows the mistake where it can be mended. */
async function openingOf(source: string, file: string | undefined, remarks: Remarks): Promise<Opening> {
  if (!isUppaalXml(source)) return { text: source, file, draft: true };
  const { text: converted, diagnostics } = await views.view(source, "import", {});
  if (converted === null) return { text: source, file, draft: true };
  for (const { line, message } of diagnostics) remarks.others.push(`Line ${line} of ${file ?? "the XML"}: ${message}.`);
  return { text: converted, file, draft: true, seekRun: true };
}

const withQueries = async (model: string, file: File) =>
  views.view(model, "addQueries", { queries: await decoded(file) });

async function addToOpenModel(file: File) {
  const before = text.peek();
  const after = await withQueries(before, file);
  if (text.peek() !== before) throw new Error("the model changed meanwhile");
  if (after === before) throw new Error("it has no query that the model lacks");
  replaceText(after);
}

/** Each model becomes a draft, and the first is shown. A `.q` file goes with the model of its name, or else that one. */
export async function openFiles(files: File[]) {
  const remarks = new Remarks();
  const queryFiles = files.filter(({ name }) => /\.q$/i.test(name));
  const models = files.filter((file) => !queryFiles.includes(file));
  const modelOf = ({ name }: File) => models.find((model) => stemOf(model.name) === stemOf(name)) ?? models[0];
  const openings: Opening[] = [];
  for (const file of models) {
    const opening = await remarks.attempt(file.name, async () => openingOf(await decoded(file), file.name, remarks));
    if (!opening) continue;
    for (const queries of queryFiles.filter((other) => modelOf(other) === file)) {
      opening.text = (await remarks.attempt(queries.name, () => withQueries(opening.text, queries))) ?? opening.text;
    }
    openings.push(opening);
  }
  for (const opening of openings.toReversed()) openModel(opening);
  if (openings.length > 1) {
    remarks.others.push(
      `This is ${openings[0]?.file}. You find ${counted(openings.length - 1, "more model")} under Drafts.`,
    );
  }
  if (models.length === 0) for (const file of queryFiles) await remarks.attempt(file.name, () => addToOpenModel(file));
  remarks.show();
}

/** A pasted XML file is a model of its own. What was in the editor stays among the drafts. */
export async function openPasted(xml: string) {
  const remarks = new Remarks();
  const opening = await remarks.attempt("The pasted XML", () => openingOf(xml, undefined, remarks));
  if (opening) openModel(opening);
  remarks.show();
}
