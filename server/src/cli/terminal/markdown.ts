import { lexer, type MarkedToken, type Token } from "marked";
import { paragraph, stacked, type Screen } from "./screen.ts";

/** A page of the manual, laid out for a terminal. A table becomes a list, since few fit 80 columns. */
export function markdownView(markdown: string, screen: Screen): string[] {
  return stacked(lexer(markdown).map((token) => blockView(token as MarkedToken, screen)));
}

function blockView(token: MarkedToken, screen: Screen): string[] {
  const { bold, cyan, dim } = screen.colours;
  switch (token.type) {
    case "space":
      return [];
    case "heading":
      return [bold(plain(token.tokens))];
    case "code":
      return token.text.split("\n").map((line) => (line === "" ? "" : `    ${cyan(line)}`));
    case "list":
      return token.items.flatMap(({ tokens }) => paragraph(plain(tokens), screen, { indent: 2, label: "•" }));
    case "table": {
      const text = (cells: typeof token.header): string => cells.map(({ tokens }) => plain(tokens)).join(" → ");
      return [
        ...paragraph(text(token.header), screen, { indent: 4, paint: dim }),
        ...token.rows.flatMap((cells) => paragraph(text(cells), screen, { indent: 2, label: "•" })),
      ];
    }
    default:
      return paragraph(plain([token]), screen);
  }
}

/** Code keeps its backticks, and a link only its words. */
function plain(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if ("tokens" in token && token.tokens) return plain(token.tokens);
      return token.type === "escape" ? (token.text as string) : token.raw;
    })
    .join("");
}
