/** Lets the left and right arrow keys walk along a row of buttons, pressing each. The row is one stop for Tab. */
export function walkButtons(event: KeyboardEvent & { currentTarget: HTMLElement }) {
  const stride = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!stride) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll("button")];
  const next = buttons[buttons.indexOf(event.target as HTMLButtonElement) + stride];
  next?.focus();
  next?.click();
}
