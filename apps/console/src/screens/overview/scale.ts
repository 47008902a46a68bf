/** The top of an axis that holds `most`, and whose half is a round whole number too. */
export function axisTop(most: number): number {
  const half = Math.max(most / 2, 1);
  const power = 10 ** Math.floor(Math.log10(half));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((step) => step * power);
  return 2 * (steps.find((step) => step >= half && Number.isInteger(step)) ?? 10 * power);
}
