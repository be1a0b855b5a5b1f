// oxlint-disable no-unused-vars
export function flip<A, B, C>(f: (a: A, b: B) => C): (b: B, a: A) => C {}
