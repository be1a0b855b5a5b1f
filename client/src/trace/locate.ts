import path from "node:path";
import { contains, isFile, realPath } from "../../../server/src/project/paths.ts";

const MAX_SEGMENTS = 30;

/**
 * The source file that a trace means. A saved trace may name any path, so it only ever leads to source code inside the
 * opened folders. One from another machine is matched by the end of its path.
 */
export function locateSource(named: string, folders: readonly string[], wasRecordedHere: boolean): string | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(named) || named.includes("\0")) return undefined;
  // A trace names real paths, and a folder may have been opened through a link.
  const linked = path.isAbsolute(named) ? folders.find((folder) => contains(realPath(folder), named)) : undefined;
  if (linked && isFile(named)) return path.join(linked, path.relative(realPath(linked), named));
  const isOwn = (file: string): boolean => folders.some((folder) => contains(folder, file));
  if (path.isAbsolute(named) && (wasRecordedHere || isOwn(named)) && isFile(named)) return path.resolve(named);
  const segments = named.split(/[\\/]/).slice(-MAX_SEGMENTS);
  return segments
    .flatMap((_, start) => folders.map((folder) => path.join(folder, ...segments.slice(start))))
    .find((file) => isOwn(file) && isFile(file));
}
