import { test } from '@jest/globals';
import fc from 'fast-check';
import { server } from '../harness/index.ts';
import { walkOn } from './test-helpers/steps.ts';

const SEED = Number(process.env.MODEL_SEED ?? 20261220);
const WALKS = Number(process.env.MODEL_WALKS ?? 2);
const STEPS = 90;
// Shrinking walks again many times, which takes minutes.
const SHRINKS = Boolean(process.env.MODEL_SHRINK);
const WALK_MS = SHRINKS ? 1_200_000 : 240_000;

// A step makes its choices from its own seed, so a walk is shrunk by leaving steps out.
const walks = fc.array(fc.noShrink(fc.nat()), { minLength: 1, maxLength: STEPS + 1, size: 'max' });
const fullWalks = fc.sample(fc.array(fc.nat(), { minLength: STEPS + 1, maxLength: STEPS + 1 }), {
  seed: SEED,
  numRuns: WALKS,
  unbiased: true,
});

function onDisagreement(disagreement, story) {
  throw new Error([...story, '', disagreement.message].join('\n'));
}

test.each(fullWalks.map((seeds, index) => ({ seeds, number: index + 1 })))(
  `the server agrees with the model after each step of walk $number, from seed ${SEED}`,
  ({ seeds }) =>
    fc.assert(
      fc.asyncProperty(walks, (some) => walkOn(server, some, { onDisagreement })),
      {
        examples: [[seeds]],
        numRuns: 1,
        endOnFailure: !SHRINKS,
        includeErrorInReport: true,
      },
    ),
  WALK_MS,
);
