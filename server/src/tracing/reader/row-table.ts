import { cell, COLUMNS, NONE, type Columns, type Rows } from "./trace.ts";

function columnsOf(
  make: <T extends Int32Array | Float64Array>(type: new (length: number) => T, name: keyof Columns) => T,
): Columns {
  const whole = COLUMNS.map((name) => [name, make(Int32Array, name)]);
  return {
    ...Object.fromEntries(whole),
    start: make(Float64Array, "start"),
    finish: make(Float64Array, "finish"),
  } as Columns;
}

/** Rows in the order in which they happened, as they are read. */
export class RowTable {
  count = 0;
  columns: Columns = columnsOf((Type) => new Type(256));

  add(): number {
    const old = this.columns;
    if (this.count === old.kind.length) {
      this.columns = columnsOf((Type, name) => {
        const grown = new Type(this.count * 2);
        grown.set(old[name]);
        return grown;
      });
    }
    return this.count++;
  }

  removeLast(): void {
    this.count--;
    for (const column of Object.values(this.columns)) column[this.count] = 0;
  }

  /**
   * Puts the rows in the order of the tree, which differs where async runs took turns, with the top rows by their `rank`.
   * Gives each row's new place too.
   */
  asTree(rank: (row: number) => number): { rows: Rows; places: Int32Array } {
    const { count, columns } = this;
    const sizes = new Int32Array(count).fill(1);
    for (let row = count - 1; row >= 0; row--) {
      const parent = cell(columns.parent, row);
      if (parent !== NONE) sizes[parent] = cell(sizes, parent) + cell(sizes, row);
    }
    const [places, end, depth] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
    const tops: number[] = [];
    for (let row = 0; row < count; row++) if (columns.parent[row] === NONE) tops.push(row);
    let top = 0;
    for (const row of tops.toSorted((a, b) => rank(a) - rank(b))) {
      places[row] = top;
      top += cell(sizes, row);
    }
    let isInOrder = true;
    for (let row = 0; row < count; row++) {
      // While its children are placed, a row's `end` is where the next one goes.
      const above = cell(places, cell(columns.parent, row));
      const place = (places[row] = above === NONE ? cell(places, row) : cell(end, above));
      if (above !== NONE) end[above] = place + cell(sizes, row);
      end[place] = place + 1;
      depth[place] = cell(depth, above) + 1;
      isInOrder &&= place === row;
    }
    const sorted = columnsOf((Type, name) => {
      if (isInOrder) return columns[name].subarray(0, count) as InstanceType<typeof Type>;
      const [from, to] = [columns[name], new Type(count)];
      const holdsRows = name === "parent" || name === "local" || name === "cause";
      for (let row = 0; row < count; row++)
        to[cell(places, row)] = holdsRows ? cell(places, cell(from, row)) : cell(from, row);
      return to;
    });
    return { rows: { ...sorted, end, depth, count }, places };
  }
}
