import { expect, test } from '@jest/globals';
import { formatDuration, formatRelative } from './durations.ts';

test.each([
  [0, '0 seconds'],
  [90, '90 seconds'],
  [3600, '1 hour'],
  [5400, '90 minutes'],
  [1_209_600, '14 days'],
])('%d seconds are %s', (seconds, text) => {
  expect(formatDuration(seconds)).toBe(text);
});

test.each([
  [-20, 'just now'],
  [12, 'just now'],
  [-300, '5 minutes ago'],
  [3595, 'in 1 hour'],
  [86_390, 'in 1 day'],
  [-86_400 * 200, '7 months ago'],
  [86_400 * 1100, 'in 3 years'],
])('%d seconds from now is %s', (seconds, text) => {
  expect(formatRelative(seconds * 1000, 0)).toBe(text);
});
