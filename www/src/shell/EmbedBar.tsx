import { downloadModel } from "../sharing/files";
import { IconButton } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { Drafts } from "./Drafts";

/** An embed has no header, so Drafts and Download stand above its editor. */
export function EmbedBar() {
  return (
    <div class="bar">
      <h2>Model</h2>
      <span class="spacer" />
      <Menu label="Drafts" align="end">
        <Drafts />
      </Menu>
      <IconButton icon="download" label="Download" onClick={downloadModel} />
    </div>
  );
}
