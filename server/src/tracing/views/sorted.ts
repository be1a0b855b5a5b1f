/** How many of the rising numbers are at most `limit`. */
export function countUpTo(numbers: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function firstAfter(numbers: ArrayLike<number>, limit: number): number | undefined {
  return numbers[countUpTo(numbers, limit)];
}

export function lastBefore(numbers: ArrayLike<number>, limit: number): number | undefined {
  return numbers[countUpTo(numbers, limit - 1) - 1];
}
