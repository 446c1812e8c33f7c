import { messageOf } from "../core/client";
import { openModel } from "../state/address";
import { fileName, text, titleOf } from "../state/document";
import { inspection, views } from "../state/model";
import { notify } from "../state/notices";
import { MODEL_BYTES } from "./link";

export async function openFile(file: File) {
  try {
    // UTF-16 takes two bytes for one. The core applies the exact limit.
    if (file.size > 2 * MODEL_BYTES + 2) throw new Error(`it is over the limit of ${MODEL_BYTES >> 20} MiB`);
    const source = await views.ask("decode", new Uint8Array(await file.arrayBuffer()));
    openModel({ text: source, file: file.name, draft: true });
  } catch (error) {
    notify("open", "error", `${file.name} was not opened: ${messageOf(error)}`);
  }
}

/** A name for files made from this model, without an ending. */
export function baseName(): string {
  const title = titleOf(text.peek()).toLowerCase();
  const words = title.replace(/['’]/g, "").match(/[\p{L}\p{N}]+/gu) ?? ["model"];
  return fileName.peek()?.replace(/\.[^.]*$/, "") || words.slice(0, 6).join("-");
}

export function download(name: string, content: string, type = "text/plain") {
  const address = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function downloadModel() {
  const ending = inspection.peek()?.language === "tchecker" ? "tck" : "zl";
  // As text/plain, some browsers would add `.txt`.
  download(fileName.peek() ?? `${baseName()}.${ending}`, text.peek(), "application/octet-stream");
}
