// The format of links, which docs/interface.md fixes for ever.

import crc32 from "crc-32";
import type { Keys } from "../state/view";

/** The core's limit on the size of a model. */
export const MODEL_BYTES = 16 << 20;

/** Firefox opens no address of 1 MiB, and Chromium none of over 2 MiB. */
export const MAX_LINK_LENGTH = 1_000_000;
/** Mail and chat programs may cut a link that is longer. */
export const LONG_LINK_LENGTH = 8000;

const DAMAGED = "This link is damaged or was cut short, so its model cannot be read. Ask for the whole link.";
const OVERSIZED = `This link holds more than ${MODEL_BYTES >> 20} MiB of text, which is the limit for a model.`;

/** CRC-32, as eight hexadecimal digits. It changes whenever one character of the text does. */
export const checksum = (text: string) => (crc32.str(text) >>> 0).toString(16).padStart(8, "0");

/** Raw DEFLATE, in unpadded base64url. */
export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws, with a message for the user, if the link is damaged or inflates past the limit. */
export async function unpack(packed: string, crc: string | undefined): Promise<string> {
  if (crc !== undefined && crc.toLowerCase() !== checksum(packed)) throw new Error(DAMAGED);
  const text = await inflate(packed).catch(() => {
    throw new Error(DAMAGED);
  });
  if (text === undefined) throw new Error(OVERSIZED);
  return text;
}

/** Undefined past the limit. */
async function inflate(packed: string): Promise<string | undefined> {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  if (binary === "") throw new Error("empty");
  // A piece inflates whole, to at most a thousand times its size, so the pieces are small.
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(stream) {
      if (offset >= binary.length) return stream.close();
      stream.enqueue(Uint8Array.from(binary.slice(offset, offset + 4096), (character) => character.charCodeAt(0)));
      offset += 4096;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MODEL_BYTES) return void reader.cancel().catch(() => {});
    text += decoder.decode(piece.value, { stream: true });
  }
  return text + decoder.decode();
}

export function parseFragment(fragment: string): { packed?: string; crc?: string; keys: Keys } {
  const { m, crc, ...keys } = Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, "")));
  // A checksum without a model means that the `m=` itself was damaged.
  if (m === undefined) return { packed: crc === undefined ? undefined : "", keys };
  // Padding, and the blanks of a link that was wrapped, are no part of the model.
  return { packed: m.replace(/\s/g, "").replace(/={1,2}$/, ""), crc, keys };
}

/** Throws, with a message for the user, if browsers would not open the link. */
export function formatLink(page: string, packed: string, keys: Keys): string {
  // Chat and mail programs drop a closing bracket or a full stop from the end of a link.
  const encode = (part: string) =>
    new URLSearchParams({ "": part })
      .toString()
      .slice(1)
      .replace(/[+.*]/g, (sign) => ({ "+": "%20", ".": "%2E" })[sign] ?? "%2A")
      .replaceAll("%2C", ",");
  const pairs = Object.entries(keys).map(([key, value]) => `&${encode(key)}=${encode(value)}`);
  const link = `${page}#m=${packed}&crc=${checksum(packed)}${pairs.join("")}`;
  if (link.length <= MAX_LINK_LENGTH) return link;
  const [length, limit] = [link.length, MAX_LINK_LENGTH].map((count) => count.toLocaleString("en"));
  throw new Error(`This model is too large for a link: it needs ${length} characters, and the limit is ${limit}.`);
}
