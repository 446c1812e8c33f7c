import "./examples.css";
import { openModel } from "../state/address";
import { DEFAULT_TAB } from "../state/view";
import { MenuItem } from "../ui/Menu";
import { Prose } from "../ui/text";
import { type Example, gallery } from "./catalogue";

/** Opens on the tab that its line speaks of. */
const open = ({ text, lookAt }: Example) =>
  openModel({ text, seekRun: true, keys: { view: /\bzones?\b/.test(lookAt) ? "zones" : DEFAULT_TAB } });

export default function Examples() {
  return (
    <div class="examples">
      {gallery.map(({ topic, examples }) => (
        <section>
          <h3>{topic}</h3>
          {examples.map((example) => (
            <MenuItem
              label={example.title}
              hint={example.lookAt && <Prose text={`Look at ${example.lookAt}`} />}
              onClick={() => open(example)}
            />
          ))}
        </section>
      ))}
      <a class="menu-item hint" href="notices.txt" target="_blank" rel="noopener">
        Licence and notices
      </a>
    </div>
  );
}
