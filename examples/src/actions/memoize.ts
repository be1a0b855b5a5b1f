export function fibonacci(n: number): bigint {
  return n < 2 ? BigInt(n) : fibonacci(n - 1) + fibonacci(n - 2);
}

export const twentieth = fibonacci(20);
