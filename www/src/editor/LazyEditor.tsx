import "./editor.css";
import { useEffect, useState } from "preact/hooks";
import { text } from "../state/document";
import { firstAnswerShown } from "../state/first-answer";
import { Lazy } from "../ui/Lazy";

const load = () => import("./Editor");

/** How long a slow first answer may keep the editor waiting. */
const MAX_WAIT_MS = 4000;

/** The editor is a quarter of the download, so it follows the first answer. Until then the text is shown plain. */
export function LazyEditor() {
  const [overdue, setOverdue] = useState(false);
  useEffect(() => void setTimeout(setOverdue, MAX_WAIT_MS, true), []);
  const plain = <pre class="editor editor-preview">{text.value.slice(0, 5000)}</pre>;
  return firstAnswerShown.value || overdue ? <Lazy load={load} meanwhile={plain} /> : plain;
}
