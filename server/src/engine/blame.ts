// Which edits of a batch are the cause of its new errors.
import { Combination, originOf } from "../edits/combination.ts";
import type { Attempt } from "./attempts.ts";
import { Scope, type CompileError, type Verifier } from "./verify.ts";

/** For each edit that must leave the batch, its fault. One with none is sound, but not beside the others. */
export type Blame = Map<Attempt, CompileError | undefined>;

/** Two declarations of one name. The error stands at both, and either edit may be sound alone. */
const CLASHES = new Set([2300, 2323, 2393, 2440, 2451]);

export function blame(faults: readonly CompileError[], batch: Combination<Attempt>, verifier: Verifier): Blame {
  const [only, ...others] = batch.members;
  if (only && others.length === 0) return new Map([[only, faults[0]]]);
  const blamed: Blame = new Map();
  const elsewhere: CompileError[] = [];
  for (const fault of faults) {
    const guilty = byPlace(fault, batch);
    if (guilty.length === 0) elsewhere.push(fault);
    for (const edit of guilty) if (!blamed.has(edit)) blamed.set(edit, fault);
  }
  // An edit that is wrong where it stands is the likely cause of the file's other errors too.
  const explained = new Set([...blamed.keys()].flatMap(({ files }) => files.map(({ file }): string => file.fileName)));
  const unexplained = elsewhere.filter(({ file }) => !explained.has(file ?? ""));
  for (const [edit, fault] of byNearness(unexplained, batch, verifier)) blamed.set(edit, fault);
  if (blamed.size > 0) return blamed;
  const mayCause = (edit: Attempt): boolean => faults.some(({ file }) => file === undefined || mayAffect(edit, file));
  const suspects = [...batch.members].filter(mayCause);
  return byHalving(suspects.length > 0 ? suspects : [...batch.members], faults, verifier);
}

function mayAffect({ reach, files }: Attempt, file: string): boolean {
  if (reach === "project" || files.some((one) => one.file.fileName === file)) return true;
  return reach !== "touched" && reach.includes(file);
}

function byPlace({ file = "", positions, code }: CompileError, batch: Combination<Attempt>): Attempt[] {
  const parts = batch.partsIn(file);
  if (parts.size === 0) return [...batch.members].filter(({ created }) => created.has(file));
  if (positions.length > 1 || CLASHES.has(code)) return [];
  const { position } = originOf(positions[0] ?? 0, batch.editsIn(file));
  return [...parts]
    .filter(([, { claims }]) => claims.some(({ start, end }) => start <= position && position <= end))
    .map(([edit]) => edit);
}

/** An error below an edit is usually that edit's. One trial, with one suspect for each file, shows whether it is. */
function byNearness(faults: readonly CompileError[], batch: Combination<Attempt>, verifier: Verifier): Blame {
  const suspects = new Map<string | undefined, Attempt>();
  for (const { file = "", positions } of faults) {
    if (suspects.has(file) || batch.partsIn(file).size === 0) continue;
    const { position } = originOf(positions[0] ?? 0, batch.editsIn(file));
    const [nearest] = [...batch.partsIn(file)]
      .flatMap(([edit, { claims }]) =>
        claims.map(({ start }) => ({ edit, distance: start <= position ? position - start : start })),
      )
      .toSorted((a, b) => a.distance - b.distance);
    // With two suspects in one file, the trial would not tell which it was.
    const isApart = (other: Attempt, at: string | undefined): boolean =>
      other === nearest?.edit ||
      (!batch.partsIn(file).has(other) && !(nearest && batch.partsIn(at ?? "").has(nearest.edit)));
    if (nearest && [...suspects].every(([at, other]) => isApart(other, at))) suspects.set(file, nearest.edit);
  }
  if (suspects.size === 0) return new Map();
  const tried = faults.filter(({ file }) => suspects.has(file));
  const found = faultsOf([...new Set(suspects.values())], tried, verifier);
  return new Map(found.toReversed().map((fault) => [suspects.get(fault.file) as Attempt, fault]));
}

/** Those of the faults that these edits cause without the others. */
function faultsOf(edits: readonly Attempt[], faults: readonly CompileError[], verifier: Verifier): CompileError[] {
  const keys = new Set(faults.map(({ key }) => key));
  const trial = verifier.trial(Combination.of(edits).changes(), Scope.of(faults));
  return verifier.newErrorsIn(trial, Scope.of(faults)).filter(({ key }) => keys.has(key));
}

/** The suspects together cause the faults. */
function byHalving(suspects: readonly Attempt[], faults: readonly CompileError[], verifier: Verifier): Blame {
  if (suspects.length === 1) return new Map(suspects.map((edit) => [edit, faults[0]]));
  const middle = Math.floor(suspects.length / 2);
  const halves = [suspects.slice(0, middle), suspects.slice(middle)];
  const blamed = halves.flatMap((half) => {
    const own = faultsOf(half, faults, verifier);
    return own.length > 0 ? [...byHalving(half, own, verifier)] : [];
  });
  return new Map(blamed.length > 0 ? blamed : suspects.slice(middle).map((edit) => [edit, undefined]));
}
