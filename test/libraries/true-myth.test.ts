// true-myth is known by its description alone.
import { expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { code } from "../support/project.ts";
import { dependOn } from "../support/targets.ts";
import { expectWarnings } from "../support/warnings.ts";

const DECLARATIONS = `
    import type Maybe from "true-myth/maybe";
    import type Result from "true-myth/result";
    import type Task from "true-myth/task";
    declare const adminOf: (id: string) => Maybe<string>, show: (x: unknown) => void;
    declare const charge: (sum: number) => Result<string, RangeError>, mail: () => Task<number, RangeError>;`;

test("its values are no conditions, and its results are not dropped", () => {
  expectWarnings(
    "true-myth",
    `${DECLARATIONS}
    export async function pay() {
      if (adminOf("a")) show(1); //> if (adminOf("a").isJust)
      if (!charge(2)) show(1); //> if (charge(2).isErr)
      show(adminOf("b") || "guest"); //> adminOf("b").unwrapOr("guest")
      charge(1); //! Handle the failure
      await mail(); //! Handle the failure
      if (adminOf("c").isNothing) show(charge(3).unwrapOr(""));
      show(await mail());
    }`,
  );
});

test("a hover explains Maybe, Result and Task in the user's types", async () => {
  const editor = await connect({
    "src/a.ts": code(`${DECLARATIONS}
    export const found = adminOf("a"), paid = charge(1), sending = mail();`),
  });
  dependOn("true-myth", editor.folder);
  await editor.type("src/a.ts");
  const expected = {
    found: ["**Maybe**", "Gives `string`, or nothing", "`.unwrapOr`"],
    paid: ["**Result**", "Gives `string`", "Fails with `RangeError`"],
    sending: ["**Task**", "under way", "Gives `number`", "Fails with `RangeError`"],
  };
  for (const [text, parts] of Object.entries(expected))
    for (const part of parts) expect(await editor.hover("src/a.ts", text), text).toContain(part);
});
