import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./Icon";

interface Props {
  label: string;
  icon?: IconName;
  class?: string;
  /** The edge of the button that the sheet lines up with. */
  align?: "start" | "end";
  /** Keeps the sheet open after a click on a `.menu-item`. */
  staysOpen?: boolean;
  children: ComponentChildren;
}

const MARGIN = 8;

function place(sheet: HTMLElement, button: HTMLElement, align: Props["align"]) {
  const anchor = button.getBoundingClientRect();
  const left = align === "end" ? anchor.right - sheet.offsetWidth : anchor.left;
  const below = innerHeight - anchor.bottom;
  const upward = below < sheet.scrollHeight + 2 * MARGIN && anchor.top > below;
  const rightmost = document.documentElement.clientWidth - sheet.offsetWidth - MARGIN;
  sheet.style.left = `${Math.max(MARGIN, Math.min(left, rightmost))}px`;
  sheet.style.top = upward ? "" : `${anchor.bottom + MARGIN / 2}px`;
  sheet.style.bottom = upward ? `${innerHeight - anchor.top + MARGIN / 2}px` : "";
  sheet.style.maxHeight = `${(upward ? anchor.top : below) - 2 * MARGIN}px`;
}

/** A button that opens a sheet. The children exist only while it is open. */
export function Menu({ label, icon, align, staysOpen, children, class: look = "" }: Props) {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const [button, sheet] = (root.current?.children ?? []) as Iterable<HTMLElement>;
    if (!open || !button || !sheet) return;
    const close = () => {
      setOpen(false);
      button.focus();
    };
    const outside = ({ target }: Event) => root.current?.contains(target as Node) || setOpen(false);
    const onKey = (event: KeyboardEvent) => {
      if (event.key === "Escape") {
        event.preventDefault();
        close();
      }
      const isInField = (event.target as Element).matches("select, input");
      if (isInField || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
      const items = [...sheet.querySelectorAll<HTMLElement>(".menu-item")];
      const at = items.indexOf(document.activeElement as HTMLElement);
      items.at(event.key === "ArrowDown" ? (at + 1) % items.length : Math.max(at, 0) - 1)?.focus();
      event.preventDefault();
    };
    const onClick = ({ target }: Event) =>
      staysOpen || ((target as Element).closest(".menu-item, .closes-menu") && close());
    const reposition = () => place(sheet, button, align);
    const listening = new AbortController();
    const options = { signal: listening.signal };
    for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, outside, options);
    for (const type of ["resize", "scroll"]) addEventListener(type, reposition, options);
    document.addEventListener("keydown", onKey, options);
    sheet.addEventListener("click", onClick, options);
    // The sheet's content may load late and change its size.
    const sizes = new ResizeObserver(reposition);
    sizes.observe(sheet);
    reposition();
    return () => {
      listening.abort();
      sizes.disconnect();
    };
  }, [open]);

  return (
    <div class="menu" ref={root}>
      <button type="button" class={`button ${look}`} aria-expanded={open} onClick={() => setOpen(!open)}>
        {icon && <Icon name={icon} />}
        <span>{label}</span>
        {!icon && <Icon name="down" />}
      </button>
      {open && <div class="menu-sheet scrolls">{children}</div>}
    </div>
  );
}

export function MenuItem({ label, hint, onClick }: { label: string; hint?: ComponentChildren; onClick(): void }) {
  return (
    <button type="button" class="menu-item" onClick={onClick}>
      {label}
      {hint && <span class="hint">{hint}</span>}
    </button>
  );
}
