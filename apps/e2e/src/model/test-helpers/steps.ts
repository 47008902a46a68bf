import { Random } from '../../faults/random.ts';
import { ADMIN_STEPS, makeTenant } from './admin-steps.ts';
import { BROWSER_STEPS } from './browser-steps.ts';
import { CLIENT_STEPS } from './client-steps.ts';
import { compareAll } from './comparison.ts';
import { enrolOnAccountPage, FACTOR_STEPS, helpThoseWithNoCode } from './factor-steps.ts';
import { ROLE_STEPS } from './role-steps.ts';
import { Disagreement, Walk } from './walk.ts';

/** Each step with its weight. A feature joins the walk by adding its steps here. */
const stepsWith = (has) => ({
  ...BROWSER_STEPS,
  ...CLIENT_STEPS,
  ...ADMIN_STEPS,
  ...(has('roles') && ROLE_STEPS),
  ...(has('second factor') && FACTOR_STEPS),
});

/**
 * Walks a new tenant through one step for each seed, and compares the server with the model after
 * each. `without` names steps and features to leave out. `onDisagreement` may throw to end the walk.
 */
export async function walkOn(server, [first, ...seeds], { without = [], onDisagreement }) {
  const has = (name) => !without.includes(name);
  const walk = new Walk(server, has);
  const weighted = Object.entries(stepsWith(has)).flatMap(([name, [weight, step]]) =>
    has(name) ? Array(weight).fill(step) : [],
  );
  const report = (error) => {
    if (!(error instanceof Disagreement)) throw error;
    onDisagreement(error, walk.story);
  };

  const opening = new Random(`${first}`);
  await makeTenant(walk, opening);
  if (has('second factor')) await enrolOnAccountPage(walk, opening).catch(report);
  for (const seed of seeds) {
    const random = new Random(`${seed}`);
    await random.pick(weighted)(walk, random).catch(report);
    await helpThoseWithNoCode(walk);
    (await compareAll(walk, random)).forEach(report);
  }
}
