import { Lazy } from "../ui/Lazy";
import { Menu } from "../ui/Menu";

const load = () => import("./AddCheck");

export function AddCheckMenu({ label = "Add a check", class: look }: { label?: string; class?: string }) {
  return (
    <Menu label={label} icon="plus" class={look}>
      <Lazy load={load} />
    </Menu>
  );
}
