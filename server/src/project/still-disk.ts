// One piece of work asks the same of the disk for every site. While it runs, the disk is taken to stand still.
let known: Map<string, unknown> | undefined;

/** `work` must be synchronous. Whoever applies its edits checks them against the disk. */
export function withStillDisk<T>(work: () => T): T {
  const outer = known;
  known ??= new Map();
  try {
    return work();
  } finally {
    known = outer;
  }
}

/** What `read` finds on disk, which is remembered for as long as that stands still. */
export function onDisk<T>(key: string, read: () => T): T {
  if (!known) return read();
  if (!known.has(key)) known.set(key, read());
  return known.get(key) as T;
}

export function forgetDisk(): void {
  known?.clear();
}
