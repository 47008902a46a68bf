import { beforeAll, expect, test } from '@jest/globals';
import { createTenant } from '../harness/index.ts';
import { ask, CLIENT_CREDENTIALS, codeOf, list, literal } from './test-helpers/scenario.ts';
import { mutate, short, signIn, tokensFor, WEB_CLIENT } from './test-helpers/scenario.ts';

let tenant, client, user, tokens;

beforeAll(async () => {
  tenant = await createTenant({ signingAlgorithms: ['ES256'] });
  client = await tenant.createClient(WEB_CLIENT);
  user = await tenant.createUser();
  // The session of another browser is no part of the story.
  await signIn(tenant, client, user);
  tokens = await signIn(tenant, client, user);
});

test('events are found by their actor and by their IP address', async () => {
  const job = await tenant.createClient();
  const posing = `"actor":{"type":"operator"},"address":"203.0.113.7"`;
  await tenant.post('/token', CLIENT_CREDENTIALS, job, { 'user-agent': posing });
  const found = async (filter) => (await list(tenant, { clientId: job.id, ...filter })).map(short);

  expect(await found({ actorType: 'apiKey' })).toEqual(['client.created']);
  expect(await found({ actorType: 'client', actorId: job.id })).toEqual(['token.issued']);
  expect(await found({ actorType: 'client', actorId: job.id.slice(0, -1) })).toEqual([]);
  expect(await found({ actorType: 'operator' })).toEqual([]);
  for (const address of ['127.0.0.1', '127.0.']) expect(await found({ address })).toHaveLength(2);
  for (const address of ['127.0.0', '203.0.113.7']) expect(await found({ address })).toEqual([]);
  for (const filter of [{ actorType: 'robot' }, { actorId: job.id }]) {
    const query = `{ auditEvents(filter: ${literal(filter)}) { nodes { id } } }`;
    expect(codeOf(await tenant.graphql(query))).toBe('BAD_USER_INPUT');
  }
});

test('an admin revokes one access token once, and no other', async () => {
  const job = await tenant.createClient();
  const issue = async () => (await tokensFor(tenant, job, CLIENT_CREDENTIALS)).access_token;
  const isActive = async (token) => (await tenant.post('/introspect', { token }, job)).body.active;
  const [token, other] = [await issue(), await issue()];
  await mutate(tenant, 'revokeAccessToken', { token });
  await mutate(tenant, 'revokeAccessToken', { token });

  expect([await isActive(token), await isActive(other)]).toEqual([false, true]);
  expect(await list(tenant, { clientId: job.id, types: ['token.revoked'] })).toHaveLength(1);
  const input = literal({ token: tokens.refresh_token });
  const refused = await tenant.graphql(
    `mutation { revokeAccessToken(input: ${input}) { tokenId } }`,
  );
  expect(codeOf(refused)).toBe('NOT_FOUND');
});

test("a grant's story runs from its own sign-in to what revoked it", async () => {
  const { grantId, issuedBy } = await ask(
    tenant,
    `explainToken(token: "${tokens.access_token}") { grantId issuedBy { type } }`,
  );
  expect(short(issuedBy)).toBe('token.issued');
  await mutate(tenant, 'revokeUserTokens', { id: user.id });
  const { grant, priorEvents, events, endedBy } = await ask(
    tenant,
    `explainGrant(id: "${grantId}") {
      grant { reason sessionId } priorEvents { type data } events { type } endedBy { actor { id } }
    }`,
  );

  expect(grant.reason).toBe('user_cut_off');
  expect(priorEvents.map(short).sort()).toEqual(['consent.given', 'session.started']);
  expect(priorEvents.flatMap(({ data }) => data.session?.id ?? [])).toEqual([grant.sessionId]);
  expect(events.map(short)).toEqual(['grant.authorized', 'token.issued', 'user.revoked']);
  expect(await ask(tenant, `apiKey(id: "${endedBy.actor.id}") { name }`)).toEqual({
    name: 'First key',
  });
  expect(await ask(tenant, 'explainGrant(id: "unknown") { truncated }')).toBeNull();
});
