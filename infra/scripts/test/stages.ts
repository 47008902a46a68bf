/** A name that `npm test` takes, and the Nx target that it runs in every project that has it. */
export interface Stage {
  name: string;
  target: string;
  /** Whether the target runs Jest, and so leaves a report. */
  isJest: boolean;
}

// Each covers the whole workspace at once: project by project, types would be loaded thirty times.
const check = (name: string): Stage => ({ name, target: `check-${name}`, isJest: false });

const tests = (name: string, target = `test-${name}`): Stage => ({ name, target, isJest: true });

/** These start no server, and run side by side. The slowest come first. */
export const LIGHT_STAGES = [
  tests('unit', 'test'),
  check('lint'),
  check('types'),
  check('format'),
  check('unused'),
];

/** These need system packages. They mostly wait for stores, so they run beside the light ones. */
export const WAITING_STAGES = [tests('stores')];

/** These need system packages, and have the machine to themselves, one after another. */
export const HEAVY_STAGES = [tests('embedded'), tests('cluster')];

/** Run only when named. */
export const EXTRA_STAGES = [tests('deployment'), tests('upgrade')];
