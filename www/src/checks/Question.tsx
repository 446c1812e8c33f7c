// The selected query and its answer, for a tab that fills the window and so hides the list of checks.

import "./question.css";
import { keyOf, queries, query } from "../state/queries";
import { selectQuery } from "../state/view";
import { Icon } from "../ui/Icon";
import { Menu, MenuItem } from "../ui/Menu";
import { Prose } from "../ui/text";
import { titleOf, wordingOf } from "./answer";

export default function Question() {
  const asked = query.value;
  if (!asked) return <span class="spacer" />;
  const { verdict, icon, tone, sentence, searching } = wordingOf(asked);
  return (
    <div class={`question ${tone}`}>
      <span class={searching ? "mark spinner" : "mark"}>{!searching && <Icon name={icon} />}</span>
      {queries.value.length > 1 ? (
        <Menu label={titleOf(asked)}>
          {queries.value.map((other) => (
            <MenuItem
              label={titleOf(other)}
              hint={<Prose text={wordingOf(other).sentence} />}
              onClick={() => keyOf(other) === keyOf(asked) || selectQuery(other)}
            />
          ))}
        </Menu>
      ) : (
        <b>{titleOf(asked)}</b>
      )}
      <p role="status" data-verdict={verdict}>
        <Prose text={sentence} />
      </p>
    </div>
  );
}
