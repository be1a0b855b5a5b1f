import { expect, test } from "vitest";
import { writeAll } from "../../../server/src/cli/write.ts";
import { fixAll, load, MAIN } from "../../support/fixing.ts";
import { code, project } from "../../support/project.ts";
import { dependOn, LIBRARIES } from "../../support/targets.ts";

const SOURCE = code(`
  class Invalid extends Error {}
  class Coded extends Error { constructor(code: number) { super(String(code)); } }
  function checkFile(size: number, type: string): void {
    if (size > 9) throw new Invalid("large");
    if (type !== "png") throw new Invalid("no png");
  }
  function checkCodes(a: number, b: number): void {
    if (a < 0) throw new Coded(1);
    if (b < 0) throw new Coded(2);
  }
  function checkAge(age: number, limit: number): string | undefined {
    if (age < 0) return "negative";
    if (limit < 0) return "no limit";
  }
  const thrown = (run: () => void): unknown[] => { try { run(); return []; } catch (e) { return [e instanceof Invalid, (e as Error).message]; } };
  export const probe = () => [
    thrown(() => { checkFile(10, "gif"); }),
    thrown(() => { checkCodes(-1, -1); }),
    checkAge(-1, -1),
    checkAge(1, 1),
  ];`);

test.for(["bundled", ...LIBRARIES] as const)(
  "for %s, a caller that took the first error reports them all",
  (target) => {
    const { folder, at, cli, read, typeErrors } = project({ [MAIN]: SOURCE });
    dependOn(target, folder);
    writeAll(fixAll(folder, "fail-fast-validation", [MAIN]).changes);
    const wrapped = read(MAIN);
    cli("fix", "--write");
    cli("fix", "--recommended", "--write");
    expect(read(MAIN)).toBe(wrapped);

    writeAll(fixAll(folder, "report-every-error", [MAIN]).changes);
    expect(typeErrors()).toBe("");
    expect(load(at(MAIN)).probe(), read(MAIN)).toEqual([
      [true, "large\nno png"],
      [false, "1\n2"],
      "negative\nno limit",
      undefined,
    ]);
    expect(fixAll(folder, "report-every-error", [MAIN]).reports).toEqual([]);
  },
);
