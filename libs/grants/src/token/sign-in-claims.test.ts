import { digest } from '@grantlog/keys';
import { TOKEN_EXCHANGE } from '@grantlog/tenancy';
import { expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { clientWith, issuerAt, World } from '../test-helpers/fixtures.ts';
import { createGrant } from './grant.ts';
import { describeAccessToken } from './introspection.ts';

const ACCESS_TOKEN = 'urn:ietf:params:oauth:token-type:access_token';
const { now, url } = issuerAt();
const authTime = now - 500;
const PASSWORD = { acr: 'basic', amr: ['pwd'] };
const TOTP = { acr: 'mfa', amr: ['pwd', 'otp', 'mfa'] };
const PASSKEY = { acr: 'phr', amr: ['hwk', 'mfa'] };
const app = clientWith();

function redeem(world, signIn, client = app) {
  const user = { userId: 'user', userEpoch: 0, consentEpoch: 0, authTime, ...signIn };
  const grant = createGrant(issuerAt(), client, { ...user, scope: ['openid'], resources: [] });
  const code = `code-${world.events.length}`;
  world.add({ data: { grant, code: { hash: digest(code), expiresAt: now + 60 } } });
  return world.request(client, { grant_type: 'authorization_code', code });
}

const exchange = (world, client, subject, actor) =>
  world.request(client, {
    grant_type: TOKEN_EXCHANGE,
    subject_token: subject.access_token,
    subject_token_type: ACCESS_TOKEN,
    actor_token: actor?.access_token,
    actor_token_type: actor && ACCESS_TOKEN,
  });

const introspect = (world, tokens) => describeAccessToken(url, world.recordOf(tokens.access_token));

test.each([
  [{}, PASSWORD, true],
  [PASSWORD, PASSWORD, true],
  [TOTP, TOTP, true],
  [PASSKEY, PASSKEY, false],
])('a grant with %j gives %j through refresh and retry (rotating: %s)', async (given, said, on) => {
  const [world, client] = [new World(), clientWith({ rotateRefreshTokens: on })];
  const first = await redeem(world, given, client);
  world.nowMs += 5000;
  const { refresh_token } = first;
  const refresh = () => world.request(client, { grant_type: 'refresh_token', refresh_token });
  for (const tokens of [first, await refresh(), await refresh()]) {
    const jwts = [tokens.access_token, tokens.id_token].map((jwt) => decodeJwt(jwt));
    for (const claims of [...jwts, introspect(world, tokens)]) {
      expect(claims).toMatchObject({ ...said, auth_time: authTime });
    }
  }
});

test("a password takes no room in a token's record, and a client's token has no level", async () => {
  const world = new World();
  const record = world.recordOf((await redeem(world, PASSWORD)).access_token);
  const own = await world.request(app, { grant_type: 'client_credentials' });
  for (const fields of [record, decodeJwt(own.access_token), introspect(world, own)]) {
    expect([fields.acr, fields.amr]).toEqual([undefined, undefined]);
  }
});

test.each([
  [PASSWORD, PASSKEY],
  [TOTP, PASSWORD],
])("exchanges keep the subject's %j, though the actor has %j", async (ofSubject, ofActor) => {
  const world = new World();
  const [subject, actor] = [await redeem(world, ofSubject), await redeem(world, ofActor)];
  world.nowMs += 5000;
  const last = await exchange(world, app, await exchange(world, app, subject, actor));
  expect(decodeJwt(last.access_token)).toMatchObject({ ...ofSubject, auth_time: authTime });
});

test("a client that requires a second factor exchanges no user's token without one", async () => {
  const [world, strict] = [new World(), clientWith({ requireSecondFactor: true })];
  const actor = await redeem(world, PASSKEY);
  const errorFor = async (subject) => (await exchange(world, strict, await subject, actor)).error;
  for (const weak of [{}, PASSWORD, { acr: 'unknown' }]) {
    expect(await errorFor(redeem(world, weak))).toBe('invalid_request');
  }
  expect(await errorFor(redeem(world, TOTP))).toBeUndefined();
  expect(await errorFor(redeem(world, PASSKEY))).toBeUndefined();
  expect(await errorFor(world.request(app, { grant_type: 'client_credentials' }))).toBeUndefined();
});
