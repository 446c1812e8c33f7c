import { deflateRawSync } from "node:zlib";

/** `cargo xtask` finds the browser. */
export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
};

/** A link's fragment, made by Node's compressor and not by the page's. */
export function fragment(model: string | Buffer, keys: Record<string, string | number> = {}): string {
  const pairs = Object.entries(keys).map(([key, value]) => `&${key}=${encodeURIComponent(value)}`);
  return `#m=${deflateRawSync(model).toString("base64url")}${pairs.join("")}`;
}
