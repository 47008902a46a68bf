import { afterAll, expect, test } from '@jest/globals';
import { Random } from '../faults/random.ts';
import { startEmbedded } from '../harness/embedded.ts';
import { readReleases } from '../upgrade/releases.ts';
import { builtBeforeAll, STEP_MS } from '../upgrade/test-helpers/release.ts';
import { API_SCOPES } from './test-helpers/model.ts';
import { walkOn } from './test-helpers/steps.ts';

// The first release has known faults, which shows that the model can find some.
const released = builtBeforeAll(readReleases()[0]);
let server;
afterAll(() => server?.stop());

const MAX_WALKS = 12;
const LATER_FEATURES = ['rotateRefreshTokens', 'roles', 'any sub', 'second factor'];
// With APIs that stay as they are, no other fault can look like these two.
const OTHER_FAULTS = ['change an API', 'delete an API'];
const LONG_DETOURS = ['revoke a client', 'revoke a user', 'revoke the tenant', 'bring back'];

const FAULTS = {
  'consent for one API counts for another': ({ about, actual, expected }) =>
    about === 'consent' && actual === 'a code' && expected === 'consent_required',
  'a refresh is refused though one of two APIs is left': ({ about, actual, expected }) =>
    about.startsWith('a refresh of') &&
    actual.error === 'invalid_target' &&
    expected.scope?.some((name) => API_SCOPES.includes(name)),
};

test(
  'the model finds the faults of the first release',
  async () => {
    server = await startEmbedded({}, released().bundle);
    const found = [];
    const missed = () => Object.keys(FAULTS).filter((name) => !found.some(FAULTS[name]));
    const options = {
      without: [...LATER_FEATURES, ...OTHER_FAULTS, ...LONG_DETOURS],
      onDisagreement: (disagreement) => found.push(disagreement),
    };
    const random = new Random('first release');
    for (let walk = 0; walk < MAX_WALKS && missed().length > 0; walk += 1) {
      const seeds = Array.from({ length: 100 }, () => random.between(0, 1e9));
      await walkOn(server, seeds, options);
    }

    expect(missed()).toEqual([]);
  },
  STEP_MS,
);
