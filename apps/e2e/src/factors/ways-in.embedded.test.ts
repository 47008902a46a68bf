import { freePort } from '@grantlog/local-stores';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startEmbedded } from '../harness/index.ts';
import { enrolTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { CHOSEN, createMailStage, newEmail } from '../links/test-helpers/mail-stage.ts';
import { moveToDomain } from '../passkeys/test-helpers/stage.ts';
import { routeProbe } from '../upgrade/surface/routes.ts';
import { testLevels } from './levels.suite.ts';
import { ACCOUNT_FORMS, ENTRANCES, GRANT_TYPES, LATER_STEPS } from './test-helpers/routes.ts';
import { NO_WAY_IN, RESPONSE_TYPES } from './test-helpers/routes.ts';
import { Trial } from './test-helpers/trial.ts';
import { WAYS_IN } from './test-helpers/ways-in.ts';

const REQUIREMENTS = {
  tenant: ({ stage }) => stage.setPolicy({ secondFactor: 'REQUIRED' }),
  client: ({ stage, client }) =>
    stage.mutate('updateClient', { id: client.id, requireSecondFactor: true }),
};

const CASES = Object.keys(REQUIREMENTS).flatMap((requiredBy) =>
  ['with', 'without'].flatMap((factor) =>
    Object.entries(WAYS_IN)
      .filter(([, { only = [] }]) => only.every((word) => [requiredBy, factor].includes(word)))
      .map(([name, way]) => ({ name, way, requiredBy, factor })),
  ),
);
const trials = new Map();
const probe = routeProbe();
let own;

async function createScene(requiredBy) {
  const stage = await moveToDomain(await createMailStage({ signingAlgorithms: ['RS256'] }));
  await stage.setPolicy({ editProfile: true, deleteAccount: true, rememberBrowserSeconds: 3600 });
  const client = await stage.newClient({
    grantTypes: [
      ...['AUTHORIZATION_CODE', 'IMPLICIT', 'REFRESH_TOKEN'],
      ...['PASSWORD', 'DEVICE_CODE', 'TOKEN_EXCHANGE'],
    ],
    accessTokenFormat: 'OPAQUE',
  });
  const user = await stage.newUser({ emailVerified: true });
  const stranger = { user, app: await enrolTotp(new UserAgent(), stage.issuer, user) };
  return { stage, client, stranger, requiredBy };
}

async function furnish(scene, { way, factor }) {
  const email = newEmail();
  const user = way.isNewcomer
    ? { email, password: CHOSEN }
    : await scene.stage.newUser({ emailVerified: true, ...way.profile });
  const [trial, browser] = [new Trial(scene, user), new UserAgent()];
  if (factor === 'with') trial.app = await enrolTotp(browser, trial.issuer, user);
  await way.furnish?.(trial, browser);
  return trial;
}

/** A requirement holds for a whole tenant, so all of its trials get ready before it begins. */
async function getReady(requiredBy) {
  const scene = await createScene(requiredBy);
  const cases = CASES.filter((one) => one.requiredBy === requiredBy);
  for (const one of cases) trials.set(one, await furnish(scene, one));
  await scene.stage.setPolicy({ secondFactor: 'OFF' });
  await Promise.all(cases.map((one) => one.way.before?.(trials.get(one))));
  await scene.stage.setPolicy({ requireVerifiedEmail: true });
  await REQUIREMENTS[requiredBy](scene);
}

async function startOwnServer() {
  const port = await freePort();
  const settings = { GRANTLOG_PORT: String(port), GRANTLOG_PUBLIC_URL: `http://localhost:${port}` };
  own = await startEmbedded({ ...settings, NODE_OPTIONS: probe.flag });
}

beforeAll(
  () => Promise.all([startOwnServer(), ...Object.keys(REQUIREMENTS).map(getReady)]),
  300_000,
);
afterAll(() => own?.stop());

test.concurrent.each(CASES)(
  '$name gives nothing until a user $factor a factor has proved the one that the $requiredBy requires',
  async (one) => {
    const { enter, leave = (trial, page) => trial.tokensAfter(page) } = one.way;
    const trial = trials.get(one);
    trial.earlierSession = trial.sessionCookie();

    const step = await enter(trial);
    trial.expectFactorStep(step);
    await trial.expectShut(step);

    const tokens = await leave(trial, await trial.prove(step));
    const sub = trial.user.id ?? (await trial.stage.userWith(trial.user.email)).id;
    expect(await trial.reportOn(tokens)).toEqual({ sub, acr: 'mfa' });
  },
);

test('every POST route, grant type and response type is accounted for', async () => {
  const { served, discovery } = await probe.routesOf(own);
  const posts = served.flatMap((route) => /^POST \/t\/:(.*)/.exec(route)?.[1] ?? []);
  const [document] = Object.values(discovery);

  const listed = [...Object.keys(ENTRANCES), ...LATER_STEPS, ...ACCOUNT_FORMS, ...NO_WAY_IN];
  expect(posts.sort()).toEqual(listed.sort());
  expect(document.grant_types_supported.sort()).toEqual(Object.keys(GRANT_TYPES).sort());
  expect(document.response_types_supported.sort()).toEqual(RESPONSE_TYPES.toSorted());
  const named = Object.values({ ...ENTRANCES, ...GRANT_TYPES }).filter(Boolean);
  expect(Object.keys(WAYS_IN)).toEqual(expect.arrayContaining(named));
});

describe('the level that tokens report', () => testLevels(() => own));
