import { beforeAll, expect, test } from '@jest/globals';
import { ask, codeOf, mutate, sha256, short } from '../audit/test-helpers/scenario.ts';
import { logTexts, occurring, sql } from '../audit/test-helpers/store-contents.ts';
import { createTenant, server } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { linkTicketOf, newAdmin, newTab, viewerOf } from './test-helpers/admins.ts';

let tenant;
beforeAll(async () => {
  tenant = await createTenant({ signingAlgorithms: ['ES256'] });
});

test('a named admin signs in at the issuer, is named in events, and signs out of both', async () => {
  const admin = await newAdmin(tenant, 'ADMIN', { name: 'Sam' });
  const tab = await newTab().signInAs(tenant.slug, admin);
  expect(await viewerOf(tab)).toEqual({
    ...{ kind: 'USER', id: admin.id, name: 'Sam', role: 'ADMIN' },
    tenant: { id: tenant.id },
  });
  await mutate(tab, 'createRole', { name: 'Editor' });

  const thief = Object.assign(newTab(), { actsFor: tenant.id });
  thief.browser.cookies.copyFrom(tab.browser.cookies);
  expect((await tab.graphql('mutation { signOutOfConsole }')).data.signOutOfConsole).toBe(true);
  expect(codeOf(await thief.graphql('{ tenant { id } }'))).toBe('UNAUTHENTICATED');
  const again = await tab.visitIssuer(tenant.slug);
  expect([again.callback, again.text]).toEqual([undefined, expect.stringContaining('Password')]);

  const { nodes } = await ask(tenant, 'auditEvents { nodes { type actor { type id } } }');
  const own = nodes.filter(({ actor }) => actor.type === 'user' && actor.id === admin.id);
  expect(own.map(short).sort()).toEqual([
    ...['console.closed', 'console.opened', 'role.created'],
    ...['session.ended', 'session.started'],
  ]);
});

test('a link works for one of many browsers on any replica, and is stored as a hash', async () => {
  const ticket = await linkTicketOf(tenant.apiKey);
  const stored = async () =>
    JSON.stringify(await sql('SELECT * FROM console_sessions WHERE tenant_id = $1', [tenant.id]));
  const before = await stored();
  const replicas = server.replicas['tenant-api'];
  const tabs = Array.from({ length: 8 }, (_, at) =>
    newTab(new UserAgent({ route: () => replicas[at % replicas.length] })),
  );
  const codes = (await Promise.all(tabs.map((tab) => tab.signIn({ ticket })))).map(codeOf);
  expect(codes.toSorted()).toEqual([...Array(7).fill('UNAUTHENTICATED'), undefined]);

  const cookies = tabs.flatMap(({ browser }) => browser.cookies.values());
  expect(cookies).toHaveLength(1);
  const secrets = [ticket, ...cookies];
  const texts = [before, await stored(), ...(await logTexts())];
  expect(occurring([...secrets, ...secrets.map(sha256)], texts).sort()).toEqual(
    secrets.map(sha256).sort(),
  );
});
