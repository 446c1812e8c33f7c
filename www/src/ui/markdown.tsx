// Markdown for the lessons and the reference. It is built from the library's tokens, so HTML in it stays text.

import type { MarkedToken, Token, Tokens } from "marked";
import type { ComponentChildren } from "preact";

/** What differs between the two. */
export interface Dialect {
  code(source: string): ComponentChildren;
  block(token: Tokens.Code): ComponentChildren;
  /** A link that does not lead to the web. */
  link(target: string, label: ComponentChildren): ComponentChildren;
}

const TAGS = { paragraph: "p", heading: "h4", strong: "strong", em: "em", blockquote: "blockquote" } as const;

function Table({ table: { header, rows }, dialect }: { table: Tokens.Table; dialect: Dialect }) {
  const row = (cells: Tokens.TableCell[], Cell: "th" | "td") => (
    <tr>
      {cells.map(({ tokens }) => (
        <Cell>{render(tokens, dialect)}</Cell>
      ))}
    </tr>
  );
  return (
    <table class="data wrapping">
      <thead>{row(header, "th")}</thead>
      <tbody>{rows.map((cells) => row(cells, "td"))}</tbody>
    </table>
  );
}

export function render(tokens: Token[], dialect: Dialect): ComponentChildren[] {
  return (tokens as MarkedToken[]).map((token) => {
    switch (token.type) {
      case "paragraph":
      case "heading":
      case "strong":
      case "em":
      case "blockquote": {
        const Tag = TAGS[token.type];
        return <Tag>{render(token.tokens, dialect)}</Tag>;
      }
      case "list": {
        const List = token.ordered ? "ol" : "ul";
        const items = token.items.map((item) => <li>{render(item.tokens, dialect)}</li>);
        return <List>{items}</List>;
      }
      case "table":
        return <Table table={token} dialect={dialect} />;
      case "codespan":
        return dialect.code(token.text);
      case "code":
        return dialect.block(token);
      case "link": {
        const label = render(token.tokens, dialect);
        if (!/^https?:\/\//i.test(token.href)) return dialect.link(token.href, label);
        return (
          <a href={token.href} target="_blank" rel="noopener noreferrer">
            {label}
          </a>
        );
      }
      case "text":
        return token.tokens ? render(token.tokens, dialect) : token.text;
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

interface PhraseProps {
  class: string;
  current?: boolean;
  onPress(): void;
  children: ComponentChildren;
}

/** Some words of a sentence that act as a button. */
export function Phrase({ class: style, current, onPress, children }: PhraseProps) {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  };
  return (
    // biome-ignore lint/a11y/useSemanticElements: a <button> cannot break across the lines of a sentence
    <span class={style} role="button" tabIndex={0} aria-current={current} onClick={onPress} onKeyDown={onKeyDown}>
      {children}
    </span>
  );
}
