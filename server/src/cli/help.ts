import { version } from "../project/installation.ts";
import { rules } from "../rules/index.ts";
import { TARGET_IDS } from "../targets/choice.ts";
import { DEFAULT_LIMITS, flagOf, LIMITS } from "../tracing/settings.ts";
import { groupOfRule, type Group } from "./groups.ts";
import { paragraph, stacked, type Screen } from "./terminal/screen.ts";

const RULE_GROUPS: readonly (readonly [group: Group, heading: string])[] = [
  ["bug", "Rules that find bugs"],
  ["unread failure", "Rules that find unread failures"],
  ["recommended", "Rules that recommend rewrites"],
  ["optional", "Rules that run only if --rule or fp-lantern.json asks"],
];

/** Each rule's id, and what it finds. */
export function ruleList(screen: Screen): string {
  const width = Math.max(...rules.map(({ id }) => id.length)) + 1;
  const sections = RULE_GROUPS.map(([group, heading]) => [
    screen.colours.bold(heading),
    ...rules
      .filter((rule) => groupOfRule(rule) === group)
      .flatMap(({ id, finds }) => paragraph(finds, screen, { indent: 2, label: id.padEnd(width) })),
  ]);
  return stacked(sections).join("\n");
}

export function helpText(screen: Screen): string {
  const { bold } = screen.colours;
  return `FP Lantern ${version} finds bugs in functional TypeScript, rewrites code, and traces
a failing test to the line that caused it.

${bold("fp-lantern check [paths]")}
  Finds bugs, failures that nothing reads, and code that is worth rewriting.
  --rule id              Run only this rule, and list all its sites. Repeatable
  --recommended          Leave out rewrites that are declined or not recommended
  --json, --sarif        Print JSON, or SARIF for code scanning
  --github               Print annotations for a GitHub workflow
  --write-baseline       Record today's findings in fp-lantern-baseline.json.
                         After that, only new ones fail
  --no-baseline          Ignore that file
  --target id            The library that fixes are written in

${bold("fp-lantern fix [paths]")}
  Prints a diff of the recommended rewrites, each type-checked. The fix of a bug
  changes behaviour, so it is made only if --rule names its rule.
  --write                Apply the diff
  --rule id              Fix every safe site of this rule. Repeatable
  --recommended          With --rule, fix only the recommended sites
  --json                 Print the sites as JSON, and no diff
  --target id            The library that fixes are written in
  --runtime-folder path  Where to copy the runtime, if a fix needs it
  --no-format            Do not run the project's formatter on what is written

${bold("fp-lantern trace file [-- command]")}
  Runs the file and prints its steps: those of FP libraries and reducers, and in
  a test each call of your functions. A test file runs under Vitest or Jest,
  started as the project's scripts do, or by the command after --.
  Given a .fptrace file, prints that.
  --test name            Run only the tests with this in their name
  --all                  Print the passing tests too, where some failed
  --no-calls             Leave out the calls of your functions
  --quiet                Print only the number of steps
  --out x.fptrace        Save the trace
  --chrome x.json        Save it for Perfetto
  --secret-keys a,b      The keys whose values are masked
  --program name         Also run this program of the file, with what is given
                         by --arg code (repeatable), --env code and --state code
${LIMITS.map((name) => `  ${`--${flagOf(name)} ${name === "timeoutSeconds" ? "seconds" : "n"}`.padEnd(23)}${DEFAULT_LIMITS[name]} by default`).join("\n")}

${bold("fp-lantern rule [id]")}
  Prints a rule's page, with an example. Without an id, lists the rules.

${bold("fp-lantern lsp --stdio")}
  Starts the language server.

${bold("fp-lantern --help | --version")}

${ruleList(screen)}

${bold("Targets")}
  ${TARGET_IDS.join(", ")}.
  By default, the library that the file or its package uses.

Paths default to the current folder. fp-lantern.json sets each rule's level and
the files to ignore.

${bold("Exit codes")}
  0  Done
  1  check found a warning or an error, or the traced program or test failed
  2  The command could not run
`;
}
