import { uncover } from "../shell/panes";
import { text, titleOf } from "../state/document";
import { DEFAULT_TAB } from "../state/view";
import { Icon } from "../ui/Icon";
import { visit } from "./visit";

/** Names the model that the prose below is about, and opens it. */
export function ModelButton({ model }: { model: string }) {
  const shown = text.value === model;
  const open = () => {
    visit(model, { view: DEFAULT_TAB });
    uncover("editor");
  };
  return (
    <button type="button" class="lesson-model" aria-current={shown} onClick={open}>
      <span>{titleOf(model)}</span>
      <span class="hint">{shown ? "in the editor" : "Open"}</span>
      {!shown && <Icon name="forward" />}
    </button>
  );
}
