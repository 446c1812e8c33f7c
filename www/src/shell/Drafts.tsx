import { useState } from "preact/hooks";
import { allDrafts, type Draft, deleteDraft, storeDraft } from "../sharing/drafts";
import { openModel } from "../state/address";
import { draft, save, titleOf } from "../state/document";
import { original } from "../state/embed";
import { IconButton } from "../ui/Icon";
import { MenuItem } from "../ui/Menu";
import { counted } from "../ui/text";

const nameOf = ({ file, text }: Draft) => file ?? titleOf(text);

function Entry({ kept }: { kept: Draft }) {
  const [deleted, setDeleted] = useState(false);
  const isOpen = kept.id === draft.value?.id;
  const when = new Date(kept.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const toggle = () => {
    if (deleted) storeDraft(kept);
    else deleteDraft(kept.id);
    setDeleted(!deleted);
  };
  return (
    <div class="draft">
      {deleted ? (
        <p class="hint">“{nameOf(kept)}” is deleted.</p>
      ) : (
        <MenuItem
          label={nameOf(kept)}
          hint={`${isOpen ? "In the editor" : when} · ${counted(kept.text.trimEnd().split("\n").length, "line")}`}
          onClick={() => openModel({ ...kept, draft: kept })}
        />
      )}
      {!isOpen && (
        <IconButton
          icon={deleted ? "undo" : "trash"}
          label={deleted ? "Undo" : `Delete ${nameOf(kept)}`}
          onClick={toggle}
        />
      )}
    </div>
  );
}

export function Drafts() {
  const [drafts] = useState(() => {
    save();
    return allDrafts();
  });
  const embeddedModel = original.value;
  return (
    <div class="drafts">
      {embeddedModel && <MenuItem label="The original model" onClick={() => openModel(embeddedModel)} />}
      <h2>Kept in this browser</h2>
      {drafts.length === 0 && <p class="hint">Whatever you type is kept here, even if you open something else.</p>}
      {drafts.map((kept) => (
        <Entry key={kept.id} kept={kept} />
      ))}
      <p class="hint eviction">
        A browser may delete drafts when space runs short, or if you stay away for a week. Download those that matter.
      </p>
    </div>
  );
}
