const LEAF_SIZE = 12;
/** The search stops after this many leaves. A neighbour that is nearly the nearest serves as well. */
const MOST_LEAVES = 6;

/** Reorders `rows` between `start` and `end` so that the one at `middle` is in its place by `key`: Hoare's selection. */
function select(rows: Int32Array, key: Float64Array, start: number, end: number, middle: number): void {
  for (let low = start, high = end - 1; low < high;) {
    const pivot = key[rows[middle]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (key[rows[i]] < pivot) i++;
      while (key[rows[j]] > pivot) j--;
      if (i > j) break;
      const row = rows[i];
      rows[i++] = rows[j];
      rows[j--] = row;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

function widest(columns: readonly Float64Array[], rows: Int32Array, start: number, end: number): number {
  let [best, most] = [0, -1];
  for (let axis = 0; axis < columns.length; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = start, step = ((end - start) >> 5) + 1; i < end; i += step) {
      low = Math.min(low, columns[axis][rows[i]]);
      high = Math.max(high, columns[axis][rows[i]]);
    }
    if (high - low > most) [best, most] = [axis, high - low];
  }
  return best;
}

/** For each point in turn, the `count` others that are nearest, by a k-d tree. There must be more than `count`. */
export function nearestNeighbours(columns: readonly Float64Array[], count: number): Int32Array {
  const [size, width] = [columns[0].length, columns.length];
  const rows = new Int32Array(size).map((_, row) => row);
  // A node is known by its middle.
  const [axes, cuts] = [new Uint8Array(size), new Float64Array(size)];
  const split = (start: number, end: number): void => {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >> 1;
    const key = columns[(axes[middle] = widest(columns, rows, start, end))];
    select(rows, key, start, end, middle);
    cuts[middle] = key[rows[middle]];
    split(start, middle);
    split(middle, end);
  };
  split(0, size);
  const points = new Float64Array(size * width);
  columns.forEach((column, axis) => rows.forEach((row, i) => (points[i * width + axis] = column[row])));

  const found = new Int32Array(size * count);
  const distances = new Float64Array(count);
  let [query, leaves] = [0, 0];
  const scan = (start: number, end: number): void => {
    const first = rows[query] * count;
    for (let i = start; i < end; i++) {
      let distance = 0;
      for (let axis = 0; axis < width; axis++) {
        const gap = points[i * width + axis] - points[query * width + axis];
        distance += gap * gap;
      }
      if (distance >= distances[count - 1] || i === query) continue;
      let place = count - 1;
      for (; place > 0 && distances[place - 1] > distance; place--) {
        distances[place] = distances[place - 1];
        found[first + place] = found[first + place - 1];
      }
      distances[place] = distance;
      found[first + place] = rows[i];
    }
    leaves++;
  };
  const visit = (start: number, end: number): void => {
    if (end - start <= LEAF_SIZE) return scan(start, end);
    const middle = (start + end) >> 1;
    const gap = points[query * width + axes[middle]] - cuts[middle];
    if (gap < 0) visit(start, middle);
    else visit(middle, end);
    if (leaves >= MOST_LEAVES || gap * gap >= distances[count - 1]) return;
    if (gap < 0) visit(middle, end);
    else visit(start, middle);
  };
  for (; query < size; query++, leaves = 0) {
    distances.fill(Infinity);
    visit(0, size);
  }
  return found;
}
