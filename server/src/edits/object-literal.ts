import type { Attached } from "./comments.ts";
import { braced, type Style } from "./style.ts";

/** Code that is laid out once it is known how its line is indented, and in which column it starts. */
export type Layout = (indent: string, column: number) => string;

export interface ObjectMember {
  /** Missing if the value is a whole member, such as a spread. */
  readonly key?: string;
  readonly value: Layout;
  readonly comments?: Attached | undefined;
}

/** On one line if it fits, and else a member to a line. */
export function objectText(members: readonly ObjectMember[], style: Style): Layout {
  const { eol, unit, width } = style;
  const text = ({ key, value }: ObjectMember, indent: string, column: number): string => {
    const written = value(indent, column + (key === undefined ? 0 : key.length + 2));
    return key === undefined || (key === written && /^[A-Za-z_$]/.test(key)) ? written : `${key}: ${written}`;
  };
  return (indent, column) => {
    const hasComments = members.some(({ comments }) => comments && comments.before.length + comments.after.length > 0);
    const inline = braced(
      members.map((member) => text(member, indent, -Infinity)),
      style,
    );
    if (!hasComments && !inline.includes("\n") && column + inline.length < width) return inline;
    const inner = indent + unit;
    const lines = members.flatMap((member) => {
      const { before = [], after = [] } = member.comments ?? {};
      return [...before, [`${text(member, inner, inner.length)},`, ...after].join(" ")];
    });
    return `{${lines.map((line) => eol + inner + line).join("")}${eol}${indent}}`;
  };
}
