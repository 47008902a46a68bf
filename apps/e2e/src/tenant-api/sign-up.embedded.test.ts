import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { ConsoleTab } from '../harness/console-tab.ts';
import { startEmbedded } from '../harness/index.ts';
import { postGraphql } from '../harness/requests.ts';

let own;
beforeAll(async () => {
  own = await startEmbedded({
    GRANTLOG_OPEN_SIGN_UP: 'true',
    GRANTLOG_SIGN_UPS_PER_HOUR: '2',
    GRANTLOG_CONSOLE: 'off',
    GRANTLOG_DEMO: 'true',
  });
});
afterAll(() => own.stop());

test('open sign-up takes a few tenants from an address, and then only the operator', async () => {
  const field = (slug) =>
    `${slug}: createTenant(input: { slug: "${slug}", name: "N", signingAlgorithms: [ES256] }) { apiKey }`;
  const signUp = (key, ...slugs) => postGraphql(own.url, key, `mutation { ${slugs.map(field)} }`);
  const { apiKey } = (await signUp(undefined, 'one')).data.one;
  expect((await signUp('glak_wrong', 'two')).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  expect((await signUp(apiKey, 'two')).errors[0].extensions.code).toBe('FORBIDDEN');

  const { status, headers, errors } = await signUp(undefined, 'two', 'three');
  expect([status, errors[0].extensions.code, errors[0].path]).toEqual([
    429,
    'RATE_LIMITED',
    ['three'],
  ]);
  expect(Number(headers.get('retry-after'))).toBeGreaterThan(60);
  expect((await signUp(own.operatorKey, 'three')).errors).toBeUndefined();
});

test('with the console turned off, there is no link, no page and no way to sign in', async () => {
  expect(own.output()).not.toContain('/console');
  const refusals = [
    await postGraphql(own.url, own.operatorKey, 'mutation { createConsoleLink { url } }'),
    await new ConsoleTab(own.url).signIn({ key: own.operatorKey }),
  ];
  for (const { errors } of refusals) expect(errors[0].message).toBe('The console is turned off');
  const asBrowser = { headers: { accept: 'text/html' }, redirect: 'manual' };
  for (const path of ['/', '/console', '/t/demo/sign-in/console']) {
    expect((await fetch(own.url + path, asBrowser)).status).toBe(404);
  }
});
