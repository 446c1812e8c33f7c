import { EditorView, ViewPlugin } from "@codemirror/view";

/** When a notice or another pane takes room from the editor, the line being typed stays in view. */
export const cursorInView = ViewPlugin.define((view) => {
  let height = 0;
  const sizes = new ResizeObserver(() => {
    const { clientHeight, scrollTop } = view.scrollDOM;
    const { head } = view.state.selection.main;
    const wasInView = view.lineBlockAt(head).top < scrollTop + height && view.lineBlockAt(head).bottom > scrollTop;
    if (view.hasFocus && wasInView && clientHeight < height)
      view.dispatch({ effects: EditorView.scrollIntoView(head) });
    height = clientHeight;
  });
  sizes.observe(view.scrollDOM);
  return { destroy: () => sizes.disconnect() };
});
