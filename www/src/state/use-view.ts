import { useEffect, useRef, useState } from "preact/hooks";
import { Interrupted, messageOf } from "../core/client";
import type { ViewName, ViewParameters, ViewResults } from "../core/protocol";
import { model, views } from "./model";

export interface Latest<Data> {
  /** The newest data that has arrived. While `pending`, it answers an earlier request. */
  data?: Data;
  error?: string;
  pending: boolean;
}

/** Loads whenever a dependency changes: one load at a time, skipping those that were overtaken while waiting. */
export function useLatest<Data>(load: (() => Promise<Data>) | undefined, dependencies: unknown[]): Latest<Data> {
  const [state, setState] = useState<{ data?: Data; error?: string; of?: unknown[] }>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let overtaken = false;
    const attempt = async (): Promise<void> => {
      if (overtaken || !load) return;
      try {
        setState({ data: await load(), of: dependencies });
      } catch (error) {
        if (error instanceof Interrupted) return attempt();
        if (!overtaken) setState({ error: messageOf(error), of: dependencies });
      }
    };
    queue.current = queue.current.then(attempt);
    return () => {
      overtaken = true;
    };
  }, dependencies);
  const pending = !dependencies.every((dependency, at) => state.of && Object.is(dependency, state.of[at]));
  return { data: state.data, error: state.error, pending };
}

/** A view of the current model, computed by the core. Without parameters nothing is asked. */
export function useView<Name extends ViewName>(
  name: Name,
  parameters: ViewParameters[Name] | undefined,
): Latest<ViewResults[Name]> {
  const about = model.value;
  const load = about && parameters && (() => views.view(about.text, name, parameters));
  return useLatest(load || undefined, [about, name, JSON.stringify(parameters)]);
}
