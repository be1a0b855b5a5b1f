/** Bodies of functions of `value`. Each looks private at its start, and reaches `effects` through an alias. */
export const ALIASING = {
  reassigned: "let out: unknown[] = []; if (value) out = effects; out.push(value);",
  redeclared: "var out: unknown[] = []; var out = effects; out.push(value);",
  destructured: "let out: unknown[] = []; [out] = [effects]; out[out.length] = value;",
  looped: "let out: unknown[] = []; for (out of [effects]) out.push(value);",
  swappedFunction: "let tell = (_: unknown): unknown => 0; if (value) tell = note; tell(value);",
  chosenFunction:
    "const tell = !value ? (_: unknown): unknown => 0 : (one: unknown): unknown => note(one); tell(value);",
  swappedParameter: "((tell: (one: unknown) => unknown) => { tell = note; tell(value); })(String);",
  listedFunctions: "[note].forEach((tell) => tell(value));",
  throughSetter: "const box = { set last(one: unknown) { effects.push(one); } }; box.last = value;",
  sharedInstance: "const out = new Shared(); out[out.length] = value;",
  countedInstance: "new Counted();",
};

export const ALIASING_HELPERS = [
  "class Shared { [index: number]: unknown; length = 0; constructor() { return effects; } }",
  "class Counted { place = effects.push(0); constructor() {} }",
  ...Object.entries(ALIASING).map(
    ([name, body]) => `function ${name}(value: unknown): boolean { ${body} return false; }`,
  ),
].join("\n");
