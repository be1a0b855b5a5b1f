/** Two nested copies, which are added to each file that is measured. */
export const SITES = [1, 2]
  .map(
    (n) =>
      `\nexport function bench${n}(s: { a: { n: number } }): typeof s {\n  return { ...s, a: { ...s.a, n: ${n} } };\n}\n`,
  )
  .join("");

/** A value of that type as a condition. It has the text that the editor's benchmark types in. */
export const misuseOf = (type) =>
  `\nexport function bench3(find: (query: object) => ${type}): number {\n  return find({ a: { n: 2 } }) ? 1 : 0;\n}\n`;
