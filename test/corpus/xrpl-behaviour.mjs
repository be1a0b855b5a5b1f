// Runs xrpl's transaction validators before and after the fixes, on the same generated input.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { inspect } from "node:util";
import { buildSync } from "esbuild";
import * as fc from "fast-check";

const INPUTS_PER_TYPE = 1000;
const ACCOUNT = "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh";
const OTHER = "rPT1Sjq2YGrBMTttX4GZHjKu9dyfzbpAYe";
const TOKEN = { currency: "USD", issuer: OTHER };
const VALUES = [
  null,
  true,
  0,
  1,
  -1,
  1.5,
  70_000,
  "",
  "10",
  "AB",
  "A".repeat(64),
  ACCOUNT,
  OTHER,
  {},
  [],
  [{}],
  [null],
  ["AB"],
  TOKEN,
  { ...TOKEN, value: "1" },
];

function load(folder) {
  const outfile = path.join(folder, "validate.cjs");
  buildSync({
    entryPoints: [path.join(folder, "src/models/transactions/transaction.ts")],
    outfile,
    bundle: true,
    platform: "node",
    logLevel: "error",
    drop: ["console"],
  });
  return createRequire(import.meta.url)(outfile).validate;
}

function outcome(validate, transaction) {
  try {
    return `gave ${validate(structuredClone(transaction))}`;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

/** Each transaction type with the fields that its interface declares. */
function transactionTypes(folder) {
  const models = path.join(folder, "src/models/transactions");
  return fs.readdirSync(models).flatMap((file) => {
    const text = fs.readFileSync(path.join(models, file), "utf8");
    const type = /^ {2}TransactionType: '(\w+)'/m.exec(text)?.[1];
    const fields = [...text.matchAll(/^ {2}([A-Z]\w+)\??:/gm)]
      .map(([, name]) => name)
      .filter((name) => name !== "TransactionType");
    return type && fields.length > 0 ? [{ type, fields }] : [];
  });
}

export function compare(before, after) {
  const [old, fixed] = [load(before), load(after)];
  const faults = [];
  const seen = new Set();
  let inputs = 0;
  let valid = 0;
  for (const { type, fields } of transactionTypes(before)) {
    // Random input would stop at the first guard. Building on input that drew a new answer reaches the later ones.
    const pool = [{ TransactionType: type, Account: ACCOUNT }];
    const answers = new Set();
    const change = fc.tuple(
      fc.nat(),
      fc.array(fc.tuple(fc.constantFrom(...fields), fc.constantFrom(undefined, ...VALUES)), { maxLength: 2 }),
    );
    for (const [pick, changes] of fc.sample(change, { seed: 1, numRuns: INPUTS_PER_TYPE, unbiased: true })) {
      const transaction = { ...pool.at(pick % 2 ? -1 : pick % pool.length), ...Object.fromEntries(changes) };
      const [expected, actual] = [outcome(old, transaction), outcome(fixed, transaction)];
      if (actual !== expected)
        faults.push(`${inspect(transaction, { breakLength: Infinity })}: ${expected} became ${actual}`);
      if (!answers.has(expected)) pool.push(transaction);
      answers.add(expected);
      seen.add(expected);
      inputs++;
      if (expected.startsWith("gave")) valid++;
    }
  }
  console.log(
    `  validate(): ${inputs} transactions, ${valid} valid, ${seen.size} distinct answers, ${faults.length} differ`,
  );
  return valid === 0 ? ["No generated transaction was valid."] : faults;
}
