import { expect, test } from "vitest";
import { declined, fixAll, MAIN } from "../../support/fixing.ts";
import { project, tsconfig } from "../../support/project.ts";

const MAIL = `type Box = { seen: number; view: { sort: string } };
type Mail = { inbox: Box; archive: Box; defaults: Box; open?: Box; spam: { seen: number }; byId: Record<string, Box> };
`;

test.for([
  ["({ ...s, inbox: { ...s.archive, seen: 1 } })", "({ ...s, inbox: { ...s.inbox, seen: 1 } })"],
  [
    "({ ...s, inbox: { ...s.inbox, seen: 1 }, archive: { ...s.inbox, seen: 2 } })",
    "({ ...s, inbox: { ...s.inbox, seen: 1 }, archive: { ...s.archive, seen: 2 } })",
  ],
  [
    "({ ...s, inbox: { ...s.archive, view: { ...s.archive.view, sort: s.archive.view.sort } } })",
    "({ ...s, inbox: { ...s.inbox, view: { ...s.inbox.view, sort: s.archive.view.sort } } })",
  ],
  [
    "{ const { archive } = s; return { ...s, inbox: { ...archive, seen: 1 } }; }",
    "{ return { ...s, inbox: { ...s.inbox, seen: 1 } }; }",
  ],
  [
    "Object.assign({}, s, { inbox: Object.assign({}, s.archive, { seen: 1 }) })",
    "Object.assign({}, s, { inbox: Object.assign({}, s.inbox, { seen: 1 }) })",
  ],
  ["({ ...s, spam: { ...s.archive, seen: 1 } })", "({ ...s, spam: { ...s.spam, seen: 1 } })"],
  [
    "{ const reset = () => ({ ...s, spam: { ...s.archive, seen: 1 } }); return reset; }",
    "{ const reset = () => ({ ...s, spam: { ...s.spam, seen: 1 } }); return reset; }",
  ],
])("corrects %s, in a script too", ([before, after]) => {
  const text = (body: string) => `${MAIL}const touch = (s: Mail) => ${body};\n`;
  const { folder } = project({ [MAIN]: text(before), "tsconfig.json": tsconfig({ moduleDetection: "legacy" }) });
  expect(fixAll(folder, "mismatched-copy", [MAIN]).changes.map((change) => change.after)).toEqual([text(after)]);
});

test.for([
  "f = (s: Mail) => ({ ...s, inbox: { ...s.defaults, seen: 1 } })",
  "f = (s: Mail, initial: Mail) => ({ ...s, inbox: { ...initial.archive, seen: 1 } })",
  "f = (s: Mail) => ({ ...s, inbox: { ...s.archive, seen: 0 }, archive: { ...s.inbox, seen: 0 } })",
  "f = (s: Mail) => ({ ...s, inbox: { ...s.archive } })",
  "f = (s: Mail) => ({ ...s, inbox: { ...s.archive, ...s.inbox } })",
  "f = (s: Mail) => ({ ...s, open: { ...s.archive, seen: 1 } })",
  "f = (s: Mail) => ({ ...s, inbox: { ...s.spam, view: { sort: 'a' } } })",
  "f = (s: Mail) => ({ ...s, spam: { ...s.archive, view: undefined } })",
  "f = (s: Mail, a: string, b: string) => ({ ...s.byId, [a]: { ...s.byId[b], seen: 1 } })",
  "f = (s: any) => ({ ...s, inbox: { ...s.archive, seen: 1 } })",
  "restoreInbox = (s: Mail) => ({ ...s, inbox: { ...s.archive, seen: 1 } })",
  "f = (s: Mail, type: string) => { switch (type) { case 'COPY_BACK': return { ...s, inbox: { ...s.archive, seen: 1 } }; } }",
])("is silent on %s", (source) => {
  expect(declined("mismatched-copy", `${MAIL}export const ${source};`)).toBe("");
});
