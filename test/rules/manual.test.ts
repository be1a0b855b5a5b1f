import { expect, test } from "vitest";
import { rules } from "../../server/src/rules/index.ts";
import { LEVELS } from "../../server/src/rules/rule.ts";
import { fixAll, MAIN } from "../support/fixing.ts";
import { code, installRuntime, project } from "../support/project.ts";

const INTRODUCTION = `<!-- Generated from the rules by test/rules/manual.test.ts. To update it: npx vitest run manual -u -->

# Rules

Each "after" below is the real output of the fix. [Fixes](fixes.md) covers what they all share.
`;

test("docs/rules.md shows what the rules really write", async () => {
  const sections = rules.map(({ id, finds, title, docs: { why, leaveItIf, manual, example } }) => {
    const { folder } = project({ [MAIN]: code(example) });
    if (example.includes("@fp-lantern/runtime")) installRuntime(folder);
    const { changes, reports } = fixAll(folder, id, [MAIN]);
    expect(reports.every(({ fixable }) => fixable)).toBe(true);
    const { before, after } = changes.find(({ path }) => path.endsWith(MAIN));
    return `## ${id}\n\n**${finds}.** ${why}\n\nThe fix: "${title}".\n${manual}\n\nBefore:\n\n\`\`\`ts\n${before}\`\`\`\n\nAfter:\n\n\`\`\`ts\n${after}\`\`\`\n\nLeave it if ${leaveItIf}.\n`;
  });
  await expect([INTRODUCTION, ...sections].join("\n")).toMatchFileSnapshot("../../docs/rules.md");
});

test("the schema of fp-lantern.json knows every rule", async () => {
  const levels = rules.map(({ id, finds, level }) => [id, { description: finds, enum: LEVELS, default: level }]);
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    allowTrailingCommas: true,
    type: "object",
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      rules: { type: "object", additionalProperties: false, properties: Object.fromEntries(levels) },
      ignore: {
        description: "Globs of files to leave alone, from this folder.",
        type: "array",
        items: { type: "string" },
      },
    },
  };
  await expect(`${JSON.stringify(schema, undefined, 2)}\n`).toMatchFileSnapshot("../../docs/fp-lantern.schema.json");
});
