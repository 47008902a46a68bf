import { expect, test } from '@jest/globals';
import { checkProgress } from './progress-check.ts';

let moved = 0;

test.each([
  ['has reached the ends', () => ({ a: 1000, b: 1 }), 'ok'],
  ['is behind and moves', () => ({ a: ++moved, b: 1 }), 'warning'],
  ['is stuck on one record while another partition moves', () => ({ a: ++moved }), 'problem'],
])('a consumer that %s', async (_, offsets, level) => {
  const consumer = { ends: { a: 1000, b: 1 }, offsets: async () => offsets(), fix: 'Start it' };
  expect((await checkProgress(consumer, 50)).level).toBe(level);
});
