import type { LastSeen } from "../tracing/views/inline.ts";
import { code } from "./markdown.ts";

/** The values that the last trace saw at a line, unless the line has been edited or has moved since. */
export function lastSeenMarkdown(seen: LastSeen | undefined, line: string): string | undefined {
  // A trace keeps only the start of a long line.
  const isSame = seen && (seen.code.length < 200 ? line.trim() === seen.code : line.trim().startsWith(seen.code));
  if (!isSame || !seen.text) return undefined;
  const among = seen.count > 1 ? ` (the last of ${seen.count})` : "";
  return `**Last seen at this line**${among}: ${code(seen.name)} ${code(seen.text)}`;
}
