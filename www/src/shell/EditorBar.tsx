import { downloadModel } from "../sharing/files";
import { fileName } from "../state/document";
import { model } from "../state/model";
import { embedded } from "../state/view";
import { IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { ClassBadge } from "./ClassBadge";
import { Drafts } from "./Drafts";
import { FillButton } from "./fill";

/** An embed has no header, so there Drafts and Download stand here. */
export function EditorBar() {
  return (
    <div class="bar editor-bar">
      <h2>Model</h2>
      <span class="spacer hint file-name">{fileName.value}</span>
      {model.value && <ClassBadge outline={model.value.outline} />}
      {embedded.value && (
        <>
          <Menu label="Drafts" align="end">
            <Drafts />
          </Menu>
          <IconButton icon="download" label="Download" onClick={downloadModel} />
        </>
      )}
      <FillButton pane="editor" />
    </div>
  );
}
