// Which automata are drawn. Links keep this.

import { linkParameter } from "../state/view";

/** One template or process, or else `ALL` or `EACH`. While drawing, the first template stands in for any other value. */
export const drawnProcess = linkParameter("automata", "process", "model");
/** Every template at once, however small. */
export const ALL = "*";
/** A picture for each process, in place of one for its template. */
export const EACH = "*each";

export const observer = linkParameter("automata", "observer", "model");
