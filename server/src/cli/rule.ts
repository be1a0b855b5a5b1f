// The manual is bundled, since its "after" examples are the output of real fixes.
import manual from "../../../docs/rules.md";
import { UserError } from "../project/user-error.ts";
import { ruleList } from "./help.ts";
import { rulePage } from "./rule-page.ts";
import { markdownView } from "./terminal/markdown.ts";
import { PLAIN_SCREEN, screenOf } from "./terminal/screen.ts";

export function printRule(ids: readonly string[]): number {
  const [id] = ids;
  if (ids.length > 1) throw new UserError("rule takes one id, such as: fp-lantern rule nested-copy");
  const screen = screenOf(process.stdout);
  if (id === undefined) console.log(ruleList(screen ?? PLAIN_SCREEN));
  else if (screen) console.log(markdownView(rulePage(id, manual), screen).join("\n"));
  else process.stdout.write(rulePage(id, manual));
  return 0;
}
