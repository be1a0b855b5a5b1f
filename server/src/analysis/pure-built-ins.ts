const names = (list: string): ReadonlySet<string> => new Set(list.split(" "));

const READS_LIST = names(
  "at concat entries every filter find findIndex findLast findLastIndex flat flatMap forEach includes indexOf join " +
    "keys lastIndexOf map reduce reduceRight slice some toReversed toSorted toSpliced toString values with",
);
const READS_COLLECTION = names("entries forEach get has keys values");
const GLOBALS = names(
  "decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN parseFloat parseInt structuredClone",
);
const WHOLLY_PURE = names(
  "ArrayConstructor BigInt BigIntConstructor Boolean BooleanConstructor DateConstructor JSON MapConstructor Number " +
    "NumberConstructor Object RegExpConstructor SetConstructor String StringConstructor URL",
);
const READS_OBJECT = names("entries fromEntries getOwnPropertyNames getPrototypeOf hasOwn is isFrozen keys values");

/** Whether a member of the standard library changes nothing. `owner` is the interface that declares it, if any. */
export function isPureBuiltIn(owner: string | undefined, member: string): boolean {
  if (owner === undefined) return GLOBALS.has(member);
  if (WHOLLY_PURE.has(owner) || owner.endsWith("ErrorConstructor")) return true;
  if (owner.endsWith("Array")) return READS_LIST.has(member);
  if (/^(Readonly|Weak)?(Map|Set)$/.test(owner)) return READS_COLLECTION.has(member);
  if (owner === "ObjectConstructor") return READS_OBJECT.has(member);
  if (owner === "Math") return member !== "random";
  return owner === "Date" && !member.startsWith("set");
}

/** Methods that are taken for the built-in ones when their receiver is `any`. */
export function isFamiliarReader(member: string): boolean {
  return /^(trim|includes|startsWith|endsWith|indexOf|toLowerCase|toUpperCase|toString|split|slice)$/.test(member);
}
