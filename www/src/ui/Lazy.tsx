import type { ComponentChild, ComponentType } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { messageOf } from "../core/client";
import { reload } from "../state/notices";

export type Loader = () => Promise<{ default: ComponentType }>;

const loaded = new Map<Loader, ComponentType>();

/** Shows a component whose code is fetched on first use. If it fails, the rest of the page keeps working. */
export function Lazy({ load, meanwhile = null }: { load: Loader; meanwhile?: ComponentChild }) {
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
  const Component = loaded.get(load);
  return Component ? <Component /> : meanwhile;
}
