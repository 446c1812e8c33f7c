import type { ComponentChild, ComponentType } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { messageOf } from "../core/client";
import { reload } from "../state/notices";

export type Loader<Props = object> = () => Promise<{ default: ComponentType<Props> }>;

interface LazyProps<Props> {
  load: Loader<Props>;
  props?: Props;
  meanwhile?: ComponentChild;
}

const loaded = new Map<unknown, unknown>();

/** Shows a component whose code is fetched on first use. If it fails, the rest of the page keeps working. */
export function Lazy<Props extends object>({ load, props, meanwhile = null }: LazyProps<Props>) {
  const [settled, setSettled] = useState<"loaded" | "failed">();
  const [crash, retry] = useErrorBoundary((error) => console.error(error));
  useEffect(() => {
    load().then(
      (module) => {
        loaded.set(load, module.default);
        setSettled("loaded");
      },
      () => setSettled("failed"),
    );
  }, []);
  if (crash || settled === "failed") {
    return (
      <div class="blank">
        <p>{crash ? `This view failed: ${messageOf(crash)}.` : "This view could not be loaded."} Your text is kept.</p>
        <button type="button" class="button outlined" onClick={crash ? retry : reload.run}>
          {crash ? "Try again" : reload.label}
        </button>
      </div>
    );
  }
  const Component = loaded.get(load) as ComponentType<Props> | undefined;
  return Component ? <Component {...(props as Props)} /> : meanwhile;
}
