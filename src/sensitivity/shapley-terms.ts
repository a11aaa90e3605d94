/** One input's Shapley effect as a sum over all subsets of `count` inputs: each with the multiple of its share. */
export function shapleyTerms(count: number, input: number): [multiple: number, subset: number[]][] {
  const inputs = Array.from({ length: count }, (_, i) => i);
  const chances = orderChances(count);
  return Array.from({ length: 2 ** count }, (_, mask) => {
    const subset = inputs.filter((i) => mask & (1 << i));
    return [subset.includes(input) ? chances[subset.length - 1] : -chances[subset.length], subset];
  });
}

/** For each k, the share of all orders in which an input comes just after a given set of k others. */
export function orderChances(count: number): number[] {
  const chances = [1 / count];
  for (let k = 1; k < count; k++) chances.push((chances[k - 1] * k) / (count - k));
  return chances;
}
