import { despiteInterruptions, messageOf } from "../core/client";
import { fileName, text, titleOf } from "../state/document";
import { inspection, views } from "../state/model";
import { notify } from "../state/notices";

export const isUppaalXml = (source: string) => /^\s*</.test(source) && /<(!DOCTYPE )?nta\b/.test(source);

export const stemOf = (file: string) => file.replace(/\.[^.]*$/, "");

/** A name for files made from this model, without an ending. */
export function baseName(): string {
  const title = titleOf(text.peek()).toLowerCase();
  const words = title.replace(/['’]/g, "").match(/[\p{L}\p{N}]+/gu) ?? ["model"];
  return stemOf(fileName.peek() ?? "") || words.slice(0, 6).join("-");
}

export function download(name: string, content: string, type = "text/plain") {
  const address = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** UPPAAL text is saved as XML. If that fails, it is saved as it is. */
export async function downloadModel() {
  const [source, file, base, language] = [text.peek(), fileName.peek(), baseName(), inspection.peek()?.language];
  // As text/plain, some browsers would add `.txt`.
  const save = (name: string, content: string) => download(name, content, "application/octet-stream");
  if (isUppaalXml(source)) return save(`${base}.xml`, source);
  if (language !== "uppaal" && (language || !file?.endsWith(".xml"))) {
    const own = file?.endsWith(".xml") ? undefined : file;
    return save(own ?? `${base}.${language === "tchecker" ? "tck" : "zl"}`, source);
  }
  try {
    save(`${base}.xml`, await despiteInterruptions(() => views.view(source, "xml", {})));
  } catch (error) {
    save(`${base}.xta`, source);
    notify("export", "warning", `The model was saved as text, not as XML: ${messageOf(error)}`);
  }
}
