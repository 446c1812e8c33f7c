import { readFileSync } from "node:fs";
import { transformWithOxc } from "vite";

/** Compiles a TypeScript file that imports nothing into a classic script, with these constants at its top. */
export async function classicScript(path: string, constants: Record<string, unknown>): Promise<string> {
  const { code } = await transformWithOxc(readFileSync(path, "utf8"), path, { target: "es2017" });
  const declarations = Object.entries(constants).map(([name, value]) => `const ${name} = ${JSON.stringify(value)};\n`);
  return declarations.join("") + code.replace("export {};", "");
}
