// The errors and warnings of the text, together with those that the searches found.

import { computed } from "@preact/signals";
import type { Diagnostic } from "../../wasm/zonelab";
import { inspection } from "./model";
import { keyOf, type Query, queries, query } from "./queries";
import { isAnswered, resultOf } from "./results";

export interface DiagnosticEntry {
  diagnostic: Diagnostic;
  /** The query whose search found a run that leads to the diagnostic. */
  runOf?: Query;
}

export const diagnostics = computed<DiagnosticEntry[]>(() => {
  const identity = ({ from, message }: Diagnostic) => `${from} ${message}`;
  const read = inspection.value?.diagnostics ?? [];
  const found = new Map(read.map((diagnostic) => [identity(diagnostic), { diagnostic } as DiagnosticEntry]));
  if (inspection.value?.outline) {
    for (const asked of queries.value.filter(isAnswered)) {
      for (const { diagnostic, run } of resultOf(asked)?.outcome?.findings ?? []) {
        const known = found.has(identity(diagnostic));
        if (!known || (run && keyOf(asked) === keyOf(query.value ?? asked)))
          found.set(identity(diagnostic), { diagnostic, runOf: run && asked });
      }
    }
  }
  return [...found.values()];
});
