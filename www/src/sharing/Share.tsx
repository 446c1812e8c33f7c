import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { linkTo } from "../state/address";
import { query } from "../state/queries";
import { useLatest } from "../state/use-view";
import { currentKeys } from "../state/view";
import { Icon } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { counted } from "../ui/text";
import { downloadModel } from "./files";
import { LONG_LINK_LENGTH } from "./link";

function linkToView(): Promise<string> {
  const { embed: _, ...keys } = currentKeys();
  // The link names its query even if that is the default, which a later release might choose otherwise.
  const asked = query.peek();
  const named = asked && ("check" in asked ? asked : { labels: asked.labels.join(",") });
  return linkTo({ ...named, ...keys });
}

function embedding(link: string): string {
  const source = `${link}&embed=1`.replaceAll("&", "&amp;");
  return `<iframe src="${source}" title="zonelab" width="100%" height="640"></iframe>`;
}

/** Says why a link will not do, and offers the file in its place. */
function SendFile({ children }: { children: ComponentChildren }) {
  return (
    <div class="share-file" role="alert">
      <p>{children} Send the model as a file instead. Whoever gets it clicks Open.</p>
      <button type="button" class="button outlined" onClick={downloadModel}>
        <Icon name="download" /> Download the model
      </button>
    </div>
  );
}

function SharePanel() {
  const { data: link, error } = useLatest(linkToView, []);
  const [note, setNote] = useState("");
  const copy = async (what: string, content: string) => {
    try {
      await navigator.clipboard.writeText(content);
      setNote(`${what} copied.`);
    } catch {
      setNote("Select the text and copy it.");
    }
  };
  useEffect(() => void (link && copy("Link", link)), [link]);
  if (error) {
    return (
      <div class="share">
        <p class="share-note">No link was made.</p>
        <SendFile>{error}</SendFile>
      </div>
    );
  }
  const field = (label: string, what: string, content = "") => (
    <div class="share-field">
      <label>
        {label}
        <input readOnly value={content} onFocus={(event) => event.currentTarget.select()} />
      </label>
      <button type="button" class="button outlined" aria-label={`Copy ${what}`} onClick={() => copy(what, content)}>
        Copy
      </button>
    </div>
  );
  return (
    <div class="share">
      <p class="share-note" aria-live="polite">
        {note}
      </p>
      {field("Link to this view", "Link", link)}
      {field("Embed in a course page", "HTML", link && embedding(link))}
      <p class="hint">The model is in the link itself: no server sees it.</p>
      {link && link.length > LONG_LINK_LENGTH && (
        <SendFile>This link has {counted(link.length, "character")}, so mail or chat may cut it.</SendFile>
      )}
    </div>
  );
}

export function Share() {
  return (
    <Menu label="Share" icon="link" class="primary" align="end" staysOpen>
      <SharePanel />
    </Menu>
  );
}
