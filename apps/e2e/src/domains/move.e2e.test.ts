import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { keepLocalhostOnLoopback, newDomainName } from '../harness/domains.ts';
import { createTenant, giveDomain, moveIssuer, server, waitFor } from '../harness/index.ts';
import { dataOf, mutate, startReceiver } from '../tenant-api/test-helpers/furnished.ts';
import { versatileClient } from '../tenant-api/test-helpers/furnished.ts';
import { change, issuersIn, jsonAt, requestAt, signInAt, statusOf } from './test-helpers/moving.ts';

const name = newDomainName();
const atName = (url) => `http://${name}:${new URL(url).port}`;
const url = atName(server.url);
const everyReplica = (path) =>
  Promise.all(server.replicas.token.map((replica) => statusOf(atName(replica) + path)));
const all = (status) => server.replicas.token.map(() => status);

let old, moved, client, user, receiver, before, after;

const refresh = async (tenant, tokens) => {
  const form = { grant_type: 'refresh_token', refresh_token: tokens.refresh_token };
  return (await tenant.post('/token', form, client)).body;
};
const introspect = async (tenant, token) =>
  (await tenant.post('/introspect', { token }, client)).body;

beforeAll(async () => {
  keepLocalhostOnLoopback();
  receiver = await startReceiver();
  old = await createTenant({ signingAlgorithms: ['ES256'] });
  const settings = { backchannelLogoutUri: receiver.url, rotateRefreshTokens: false };
  client = await old.createClient(versatileClient(settings));
  user = await old.createUser();
  before = await signInAt(old, client, user);
});
afterAll(() => receiver.close());

test('a host is like any other until it is verified, and then serves one tenant alone', async () => {
  const check = `${server.url}/domain-check?domain=${name}`;
  const slugPath = `/t/${old.slug}/jwks`;
  expect([await everyReplica('/jwks'), await everyReplica(slugPath)]).toEqual([all(404), all(200)]);
  expect(await statusOf(check)).toBe(404);

  await giveDomain(server, old, name);
  expect([await everyReplica('/jwks'), await everyReplica(slugPath)]).toEqual([all(200), all(404)]);
  expect(await statusOf(check)).toBe(200);
  expect(await jsonAt(`${url}/jwks`)).toEqual(await jsonAt(`${old.issuer}/jwks`));
  const wellKnown = `/.well-known/oauth-authorization-server/t/${old.slug}`;
  for (const path of [
    '/graphql?query={__typename}',
    '/console',
    '/console/',
    '/metrics',
    wellKnown,
  ]) {
    expect([path, await statusOf(url + path)]).toEqual([path, 404]);
  }
  expect(await everyReplica('/metrics')).toEqual(all(404));
  expect((await dataOf(old.graphql('{ tenant { issuer } }'))).tenant.issuer).toBe(old.issuer);
});

test('after a move, users sign in again under the domain, and each URL describes itself', async () => {
  moved = await moveIssuer(old, name);
  expect(moved.issuer).toBe(url);
  const documents = await Promise.all([
    jsonAt(`${url}/.well-known/openid-configuration`),
    jsonAt(`${url}/.well-known/oauth-authorization-server`),
    jsonAt(`${server.url}/.well-known/oauth-authorization-server/t/${old.slug}`),
  ]);
  expect(documents.map(({ issuer, token_endpoint }) => [issuer, token_endpoint])).toEqual(
    [url, url, old.issuer].map((issuer) => [issuer, `${issuer}/token`]),
  );

  const cookie = before.browser.cookies.headerFor(old.issuer);
  const silent = await fetch(requestAt(url, client, { prompt: 'none' }), {
    headers: { cookie },
    redirect: 'manual',
  });
  expect(silent.headers.get('location')).toContain('error=login_required');

  after = await signInAt(moved, client, user);
  expect([after.iss, ...issuersIn(after), decodeJwt(after.access_token).aud]).toEqual(
    Array(4).fill(url),
  );
});

test('a grant keeps its issuer at either URL', async () => {
  for (const tenant of [old, moved]) {
    for (const [tokens, iss] of [
      [before, old.issuer],
      [after, url],
    ]) {
      const fresh = await refresh(tenant, tokens);
      expect(issuersIn(fresh)).toEqual([iss, iss]);
      expect(await introspect(tenant, fresh.access_token)).toMatchObject({ iss, aud: iss });
      expect(await introspect(tenant, tokens.refresh_token)).toMatchObject({ active: true, iss });
      const { access_token } = fresh;
      expect((await tenant.post('/userinfo', { access_token })).body.sub).toBe(user.id);
      await tenant.post('/revoke', { token: access_token }, client);
      expect(await introspect(tenant, access_token)).toEqual({ active: false });
    }
  }
});

test('a logout token has the issuer of the sign-in, however the session ends', async () => {
  const logoutOf = ({ id_token }) =>
    waitFor(() =>
      receiver.bodies
        .map((body) => decodeJwt(new URLSearchParams(body).get('logout_token')))
        .find(({ sid }) => sid === decodeJwt(id_token).sid),
    );
  const other = await old.createUser();
  const revoked = await signInAt(moved, client, other);
  await mutate(old, 'disableUser', { id: other.id });
  await moved.post('/logout', { id_token_hint: before.id_token });
  // The session ends at the old URL itself, since a client's server follows no redirect.
  const { headers } = await old.post('/logout', { id_token_hint: after.id_token });
  expect(headers.get('location')).toBe(`${url}/logout?id_token_hint=${after.id_token}`);

  const logouts = await Promise.all([before, after, revoked].map(logoutOf));
  expect(logouts.map(({ iss }) => iss)).toEqual([old.issuer, url, url]);
});

test('removing a domain takes a move and a confirmation, and revokes for good', async () => {
  const kept = await signInAt(moved, client, user);
  const confirmed = { name, revokeGrants: true };
  expect(await change(old, 'removeDomain', confirmed)).toEqual({ code: 'CONFLICT', field: 'name' });
  await moveIssuer(old);
  expect(issuersIn(await refresh(moved, kept))).toEqual([url, url]);
  const { domains } = await dataOf(
    old.graphql('{ domains(first: 10) { nodes { isIssuer grantCount } } }'),
  );
  expect(domains.nodes).toEqual([{ isIssuer: false, grantCount: 3 }]);
  expect(await change(old, 'removeDomain', { name })).toMatchObject({ field: 'revokeGrants' });

  expect(await change(old, 'removeDomain', confirmed, 'id')).toEqual({ id: name });
  expect(await everyReplica('/jwks')).toEqual(all(404));
  expect(await everyReplica(`/t/${old.slug}/jwks`)).toEqual(all(200));
  await giveDomain(server, old, name);
  expect((await refresh(moved, kept)).error).toBe('invalid_grant');
  expect(await introspect(moved, kept.access_token)).toEqual({ active: false });
  expect(issuersIn(await refresh(old, before))).toEqual([old.issuer, old.issuer]);

  const query =
    'query ($token: String!) { explainToken(token: $token) { issuer reason endedBy { type } } }';
  for (const token of [kept.access_token, kept.refresh_token]) {
    expect((await dataOf(old.graphql(query, { token }))).explainToken).toEqual({
      issuer: url,
      reason: 'domain_removed',
      endedBy: { type: 'grantlog.domain.removed.v1' },
    });
  }
});
