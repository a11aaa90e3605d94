// Arithmetic on whole columns, which takes nearly all of the estimate's time.

export function dot(a: Float64Array, b: Float64Array): number {
  // Four running sums let the processor overlap the additions.
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < a.length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) s0 += a[i] * b[i];
  return s0 + s1 + s2 + s3;
}

export function product(
  a: Float64Array,
  b: Float64Array,
  into: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let i = 0; i < a.length; i++) into[i] = a[i] * b[i];
  return into;
}

export function addMultiple(target: Float64Array, multiple: number, column: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += multiple * column[i];
}

/** Σ(ab)²: the variance of the sum Σab, however unequal the runs' variances (White 1980). */
export function squaredProducts(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * a[i] * b[i] * b[i];
  return total;
}
