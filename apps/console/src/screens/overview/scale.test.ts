import { expect, test } from '@jest/globals';
import { axisTop } from './scale.ts';

test.each([
  [0, 2],
  [3, 4],
  [5, 6],
  [19, 20],
  [21, 30],
  [48_211, 50_000],
])('the axis for %d ends at %d', (most, top) => {
  expect(axisTop(most)).toBe(top);
});
