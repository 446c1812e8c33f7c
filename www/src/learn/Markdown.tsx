// A lesson's prose. It is built from the library's tokens, so HTML in it stays text.

import { signal } from "@preact/signals";
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import type { ComponentChildren } from "preact";
import { useId, useMemo } from "preact/hooks";
import { STYLE_OF } from "../editor/languages";
import { parseFragment } from "../sharing/link";
import { text } from "../state/document";
import { inspection } from "../state/model";
import { Formula } from "../ui/text";
import { bringIntoView, visit } from "./visit";

/** The button that was pressed last, which marks the reader's place. */
const pressed = signal<string | undefined>(undefined);

function ViewButton({ model, target, children }: { model: string; target: string; children: ComponentChildren }) {
  const id = useId();
  const press = () => {
    const { keys } = parseFragment(target);
    pressed.value = id + target;
    visit(model, keys);
    bringIntoView(keys.observer ? ".automata-pane" : keys.form ? ".zone-detail" : ".tabs-pane");
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press();
  };
  const current = pressed.value === id + target && text.value === model;
  return (
    // biome-ignore lint/a11y/useSemanticElements: a <button> cannot break across the lines of a sentence
    <span class="view-button" role="button" tabIndex={0} aria-current={current} onClick={press} onKeyDown={onKeyDown}>
      {children}
    </span>
  );
}

function link({ href, tokens }: Tokens.Link, model: string) {
  const label = render(tokens, model);
  if (href.startsWith("#")) {
    return (
      <ViewButton model={model} target={href}>
        {label}
      </ViewButton>
    );
  }
  if (!/^https?:\/\//i.test(href)) return label;
  return (
    <a href={href} target="_blank" rel="noopener noreferrer">
      {label}
    </a>
  );
}

/** A formula of up to this many characters stays on one line. */
const SHORT = 24;

/** Inline code has the editor's colours, so that an event `a` is not mistaken for a word of the sentence. */
function Code({ source }: { source: string }) {
  const symbols = inspection.value?.symbols ?? [];
  const isEvent = symbols.some(({ name, kind }) => name === source && STYLE_OF[kind] === "event");
  return (
    <code class={isEvent ? "event" : undefined} data-short={source.length <= SHORT}>
      <Formula text={source} process={symbols.find(({ kind }) => kind === "process")?.name} />
    </code>
  );
}

const TAGS = { paragraph: "p", heading: "h4", strong: "strong", em: "em", blockquote: "blockquote" } as const;

function render(tokens: Token[], model: string): ComponentChildren[] {
  return (tokens as MarkedToken[]).map((token) => {
    switch (token.type) {
      case "paragraph":
      case "heading":
      case "strong":
      case "em":
      case "blockquote": {
        const Tag = TAGS[token.type];
        return <Tag>{render(token.tokens, model)}</Tag>;
      }
      case "list": {
        const List = token.ordered ? "ol" : "ul";
        const items = token.items.map((item) => <li>{render(item.tokens, model)}</li>);
        return <List>{items}</List>;
      }
      case "codespan":
        return <Code source={token.text} />;
      case "code":
        return <pre>{token.text}</pre>;
      case "link":
        return link(token, model);
      case "text":
        return token.tokens ? render(token.tokens, model) : token.text;
      case "escape":
        return token.text;
      case "space":
      case "def":
        return null;
      default:
        return token.raw;
    }
  });
}

/** Renders prose whose buttons open views of `model`. */
export function Markdown({ source, model }: { source: string; model: string }) {
  return useMemo(() => <>{render(Lexer.lex(source), model)}</>, [source, model]);
}
