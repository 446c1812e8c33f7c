import { useEffect, useState } from "preact/hooks";
import { linkTo } from "../state/address";
import { query } from "../state/queries";
import { currentKeys } from "../state/view";
import { Menu } from "../ui/Menu";

/** Mail and chat programs may cut a link that is longer. */
const LONG_LINK = 8000;

async function links() {
  const { embed: _, ...keys } = currentKeys();
  // The link names its query even if that is the default, which a later release might choose otherwise.
  const asked = query.peek();
  const named = asked && ("check" in asked ? asked : { labels: asked.labels.join(",") });
  const link = await linkTo({ ...named, ...keys });
  const source = `${link}&embed=1`.replaceAll("&", "&amp;");
  return { link, embed: `<iframe src="${source}" title="zonelab" width="100%" height="640"></iframe>` };
}

function SharePanel() {
  const [made, setMade] = useState<Awaited<ReturnType<typeof links>>>();
  const [note, setNote] = useState("");
  const copy = async (what: string, content: string) => {
    try {
      await navigator.clipboard.writeText(content);
      setNote(`${what} copied.`);
    } catch {
      setNote("Select the text and copy it.");
    }
  };
  useEffect(() => {
    void links().then((result) => {
      setMade(result);
      return copy("Link", result.link);
    });
  }, []);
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
      {field("Link to this view", "Link", made?.link)}
      {field("Embed in a course page", "HTML", made?.embed)}
      <p class="hint">
        The model is in the link itself: no server sees it.
        {made && made.link.length > LONG_LINK && " This link is long, and mail may cut it. Consider Download."}
      </p>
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
