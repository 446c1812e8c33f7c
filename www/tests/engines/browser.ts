// What the pass needs of a browser, whichever protocol drives it.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export interface Browser {
  visit(address: string): Promise<void>;
  /** The value of a JavaScript expression in the page. */
  evaluate(expression: string): Promise<unknown>;
  click(selector: string): Promise<void>;
  /** Presses a key for each character. */
  type(text: string): Promise<void>;
  close(): Promise<void>;
}

export const WINDOW = { width: 1280, height: 800 };

/** The first of these programs that exists. A bare name is looked for on the PATH. */
export function findProgram(names: string[], advice: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = (name: string) => (/[/\\]/.test(name) ? [name] : folders.map((folder) => join(folder, name)));
  const found = names.flatMap(places).find(existsSync);
  if (!found) throw new Error(`${names.join(" or ")} was not found. ${advice}`);
  return found;
}
