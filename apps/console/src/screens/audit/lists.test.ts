import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { newest } from './newest.ts';
import { folded } from './runs.ts';

const at = (id, second) => ({ id, time: new Date(second * 1000).toISOString() });

test('an event that arrives late or twice has one place, by its time', () => {
  const merged = newest([at('late', 2), at('new', 4), at('c', 3)], [at('c', 3), at('a', 1)]);
  expect(merged.map(({ id }) => id)).toEqual(['new', 'c', 'late', 'a']);
});

test('the inside of a long run is folded', () => {
  const events = [...'abbbbbbcbbb'].map((type) => ({ type }));
  expect(folded(events, () => false).map(({ length }) => length)).toEqual([1, 1, 4, 1, 1, 1, 1, 1]);
});

test('folding loses no event, mixes no types, and hides none that is kept', () => {
  const event = fc.record({
    type: fc.constantFrom(...'aaaaaab'),
    kept: fc.nat(9).map((n) => n === 0),
  });
  fc.assert(
    fc.property(fc.array(event, { size: 'medium' }), (events) => {
      const stretches = folded(events, ({ kept }) => kept);
      expect(stretches.flat()).toEqual(events);
      for (const stretch of stretches.filter(({ length }) => length > 1)) {
        expect(stretch.filter(({ type, kept }) => kept || type !== stretch[0].type)).toEqual([]);
      }
    }),
    { seed: 1 },
  );
});
