import { callOf, cell, kindOf, NONE, runOf, type Trace } from "../reader/trace.ts";
import { idIn, isGroup, type Group, type Values } from "../reader/values.ts";
import { changesBetween } from "./changes.ts";
import { pathText } from "./preview.ts";
import { changesState } from "./row-text.ts";

const MAX_CHANGES_SEARCHED = 1000;

/** Whether a row has the text in its name, its place, its source line, its value or what it changed in the state. */
export function searchFor(trace: Trace, text: string): (row: number) => boolean {
  const { rows, values } = trace;
  const wanted = text.trim().toLowerCase();
  const has = (other: string): boolean => other.toLowerCase().includes(wanted);
  const names = trace.names.map(has);
  // `a.ts:1` is not `a.ts:12`.
  const isPlace = /:\d+$/.test(wanted);
  const sites = trace.sites.map(({ file, line, code, owner }) => {
    const place = `${file.split(/[\\/]/).at(-1)}:${line}`;
    return (isPlace ? `${file}:${line}`.toLowerCase().endsWith(wanted) : has(place)) || has(code) || has(owner ?? "");
  });
  const holds = valuesHolding(values, has);
  const isPath = /[.[]/.test(wanted);

  return (row) => {
    if (names[cell(rows.name, row)] || sites[cell(rows.site, row)] || holds[cell(rows.value, row)]) return true;
    if (holds[cell(rows.args, row)] || holds[callOf(trace, row)?.after ?? NONE]) return true;
    if (kindOf(trace, row) === "run") return has(runOf(trace, row).name ?? "") || has(runOf(trace, row).test ?? "");
    if (rows.local[row] === row) return holds[cell(rows.environment, row)] === 1;
    const [before, after] = [cell(rows.before, row), cell(rows.after, row)];
    if (!changesState(trace, row) || !(isPath || holds[before] || holds[after])) return false;
    return changesBetween(values, before, after, MAX_CHANGES_SEARCHED).some(
      ({ path, old, now }) => holds[now === NONE ? old : now] || (path.length > 0 && has(pathText(path))),
    );
  };
}

/** One pass, since a group comes after its entries. */
function valuesHolding(values: Values, has: (text: string) => boolean): Uint8Array {
  const holds = new Uint8Array(values.held.length);
  const inGroup = ({ label, keys, items }: Group): boolean =>
    items.some((item) => holds[item]) || (label !== "" && has(label)) || (keys?.some(has) ?? false);
  for (const [id, held] of values.held.entries()) {
    let isFound: boolean;
    if (typeof held !== "object" || held === null) isFound = has(String(held));
    else if (!("base" in held)) isFound = isGroup(held) ? inGroup(held) : has(held.text);
    else {
      const isAdded = held.edits.some(([, , added]) =>
        added.some((one) => holds[idIn(one)] || (typeof one !== "number" && has(one[0]))),
      );
      isFound = isAdded || has(held.label) || (holds[held.base] === 1 && inGroup(values.get(id) as Group));
    }
    holds[id] = Number(isFound);
  }
  return holds;
}
