import { Lazy } from "../ui/Lazy";
import { Menu } from "../ui/Menu";

const load = () => import("./Examples");

export function ExamplesMenu(props: { label: string; class?: string }) {
  return (
    <Menu {...props}>
      <Lazy load={load} />
    </Menu>
  );
}
