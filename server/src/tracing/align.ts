/** Each search may read a whole list, so only so many are made. After that, entries pair up by position. */
const MAX_SEARCHES = 16;

/**
 * For each entry of `now`, the index of its counterpart in `old`, or -1 if it was inserted. The indexes rise. It takes
 * linear time, which a shortest diff would not: this runs at every step, on lists of any length.
 */
export function align(old: readonly unknown[], now: readonly unknown[]): Int32Array {
  const pairs = new Int32Array(now.length).fill(-1);
  const agreeAfter = (there: number, here: number): boolean => old[there + 1] === now[here + 1];
  let searches = 0;
  for (let from = 0, at = 0; from < old.length && at < now.length; pairs[at++] = from++) {
    if (old[from] === now[at] || agreeAfter(from, at) || searches++ >= MAX_SEARCHES) continue;
    const [kept, moved] = [old.indexOf(now[at], from), now.indexOf(old[from], at)];
    const isRemoval = kept >= 0 && (kept === old.length - 1 || at === now.length - 1 || agreeAfter(kept, at));
    const isInsertion = moved >= 0 && (moved === now.length - 1 || from === old.length - 1 || agreeAfter(from, moved));
    if (isRemoval && !(isInsertion && moved - at < kept - from)) from = kept;
    else if (isInsertion) at = moved;
  }
  return pairs;
}
