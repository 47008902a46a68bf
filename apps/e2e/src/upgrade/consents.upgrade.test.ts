import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { waitFor } from '../harness/wait-for.ts';
import { TODAY } from './build.ts';
import { readReleases } from './releases.ts';
import { startBuild } from './server.ts';
import {
  authorizationUrl,
  browserAt,
  callbackOf,
  cookiesOf,
  createApp,
} from './stories/browser.ts';
import { sideAt } from './stories/side.ts';
import { createUser } from './stories/steps.ts';
import { newTenant, tenantAt } from './stories/tenant.ts';
import { builtBeforeAll, STEP_MS } from './test-helpers/release.ts';

const [CALENDAR, PAYROLL] = ['https://calendar.test', 'https://payroll.test'];

// Only this release stores a consent as a list of scopes and a list of APIs.
const released = builtBeforeAll(readReleases().find(({ name }) => name === 'bc8a6e6'));
let server, tenant, cookies, oneApi, twoApis;

async function silently(app, scope, resource) {
  const url = authorizationUrl(tenant, app, { scope, resource, prompt: 'none' });
  return callbackOf(await browserAt(tenant, cookies).open(url)).searchParams.get('error') ?? 'code';
}

beforeAll(async () => {
  server = await startBuild(released());
  const keys = await newTenant(sideAt(server, released()));
  tenant = tenantAt(sideAt(server, released()), keys);
  for (const resource of [CALENDAR, PAYROLL]) {
    await tenant.mutate('createApi', { resource, name: resource, scopes: ['read', 'write'] });
  }
  const scopes = ['openid', 'read', 'write'];
  [oneApi, twoApis] = [await createApp(tenant, { scopes }), await createApp(tenant, { scopes })];
  const [user, browser] = [await createUser(tenant), browserAt(tenant)];
  for (const [app, scope, resource] of [
    [oneApi, 'openid read', CALENDAR],
    [twoApis, 'write', CALENDAR],
    [twoApis, 'read', PAYROLL],
  ]) {
    await browser.authorize(authorizationUrl(tenant, app, { scope, resource }), user);
  }
  cookies = cookiesOf(tenant, browser);
  expect(await silently(twoApis, 'write', PAYROLL)).toBe('code');
  await server.stop();

  server = await startBuild(TODAY, server.env);
  tenant = tenantAt(sideAt(server, TODAY), keys);
  await waitFor(async () => {
    const data = await tenant.query(`{ grants(userId: "${user.id}") { nodes { active } } }`);
    return data.grants.nodes.length === 4;
  });
}, STEP_MS);
afterAll(() => server?.stop());

test('a user who allowed one API is not asked again', async () => {
  expect(await silently(oneApi, 'openid read', CALENDAR)).toBe('code');
});

test('a consent to two APIs keeps the pairs that the user saw, and no other', async () => {
  expect(await silently(twoApis, 'write', CALENDAR)).toBe('code');
  expect(await silently(twoApis, 'read', PAYROLL)).toBe('code');
  expect(await silently(twoApis, 'write', PAYROLL)).toBe('consent_required');
});
