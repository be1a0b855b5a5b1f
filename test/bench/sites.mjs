/** Two nested copies, which are added to each file that is measured. */
export const SITES = [1, 2]
  .map(
    (n) =>
      `\nexport function bench${n}(s: { a: { n: number } }): typeof s {\n  return { ...s, a: { ...s.a, n: ${n} } };\n}\n`,
  )
  .join("");
