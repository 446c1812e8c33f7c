import type { Options, Outcome, Progress, ViewRequest, ViewResponse } from "../../wasm/zonelab";

/** What a worker can be asked. Any call may find a fresh worker, so each brings its text. */
export interface Calls {
  view(text: string, request: ViewRequest): ViewResponse;
  decode(bytes: Uint8Array): string;
  /** Begins a search for one query, in place of any other. */
  begin(text: string, options: Options): Slice;
  advance(): Slice;
  /** Stops, and gives what is known. */
  finish(): Slice;
  abandon(): void;
}

export type Slice = { outcome: Outcome } | { progress: Progress | null };

export type Call = { id: number; name: keyof Calls; args: unknown[] };

export type Reply = { id: number; memoryBytes: number } & (
  | { value: unknown }
  | { refusal: string }
  | { needsFastBuild: true }
  | { crash: string }
);

type Merged<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The parameters and the result of each view, by its name. Both come from the Rust types. */
export type ViewParameters = Merged<ViewRequest>;
export type ViewResults = Merged<ViewResponse>;
export type ViewName = keyof ViewParameters & keyof ViewResults;
