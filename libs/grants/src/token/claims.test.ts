import { createHash } from 'node:crypto';
import { signJwt } from '@grantlog/keys';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decodeJwt } from 'jose';
import { clientWith, form, issuerAt, tenant } from '../test-helpers/fixtures.ts';
import * as rules from './index.ts';
import { releasedClaims } from './user-claims.ts';
import { randomUserCode } from './user-code.ts';

const SEEDED = { seed: 9068, numRuns: 100 };
const issuer = issuerAt();
const client = clientWith();
const user = { userId: 'user', userEpoch: 0, consentEpoch: 0, authTime: 5, sessionId: 'sid' };
const access = { scope: ['openid'], resources: [] };
const grant = rules.createGrant(issuer, client, { ...user, ...access });

function requested(fields, owner = 'user') {
  try {
    return rules.requestedAccess(tenant, client, form(fields), owner);
  } catch (error) {
    if (error.name !== 'Refusal') throw error;
    return error.code;
  }
}

describe('scope and resources', () => {
  test('an unknown scope is dropped from an OpenID request, and refused in any other', () => {
    expect(requested({ scope: 'openid reports:beta' }).scope).toEqual(['openid']);
    expect(requested({ scope: 'mail reports:beta' })).toBe('invalid_scope');
    expect(requested({ scope: 'openid reports:beta' }, 'client')).toBe('invalid_scope');
  });

  test('a bare host names its API with or without a slash, and a path is exact', () => {
    expect(requested({ resource: 'https://mail.example/' })).toEqual({
      scope: ['openid', 'mail'],
      resources: ['https://mail.example'],
    });
    expect(requested({ resource: 'https://files.example/v1/' })).toBe('invalid_target');
  });

  test("no request gets a scope that is not the client's or a resource that is not an API", () => {
    const known = tenant.apis.map(({ resource }) => resource);
    const word = fc.oneof(fc.constantFrom(...client.scopes), fc.string());
    const resource = fc.oneof(fc.constantFrom(...known), fc.webUrl(), fc.string());
    const lists = [word, resource].map((one) => fc.array(one, { maxLength: 2 }));
    const property = fc.property(...lists, (scope, resources) => {
      const result = requested({ scope: scope.join(' '), resource: resources });
      if (typeof result === 'string') return ['invalid_scope', 'invalid_target'].includes(result);
      return (
        result.scope.every((name) => client.scopes.includes(name)) &&
        result.resources.every((name) => known.includes(name))
      );
    });
    fc.assert(property, SEEDED);
  });

  test('a grant with no refresh token lasts only as long as its access token can', () => {
    const brief = clientWith({ grantTypes: ['authorization_code'] });
    const life = (by, more) =>
      rules.createGrant(issuer, by, { ...user, ...access, ...more }).expiresAt - issuer.now;
    expect(life(brief, { redeemBy: issuer.now + 60 })).toBe(3660);
    expect(life(brief, { resources: ['https://mail.example'] })).toBe(7200);
    expect(life(client, { implicit: true })).toBe(3600);
    expect(life(client, {})).toBe(tenant.tokens.refreshAbsoluteSeconds);
  });
});

describe('ID tokens', () => {
  const mintIdToken = (...inputs) => rules.signIdToken(rules.draftIdToken(...inputs));
  const hint = (token, by = client) => rules.readIdTokenHint(issuer, token, async () => by);

  test('at_hash and c_hash are the left half of the hash', async () => {
    const token = await mintIdToken(issuer, client, grant, { accessToken: 'a', code: 'c' });
    const half = (text) => createHash('sha256').update(text).digest().toString('base64url', 0, 16);
    expect(decodeJwt(token)).toMatchObject({ at_hash: half('a'), c_hash: half('c') });
  });

  test('one that expired long ago is still a hint', async () => {
    const token = await mintIdToken(issuerAt(0), client, grant, {});
    expect(await hint(token)).toEqual({ userId: 'user', clientId: 'app', sessionId: 'sid' });
  });

  test('one that the client could have signed itself vouches for no session', async () => {
    const by = clientWith({
      signingSecret: Buffer.alloc(32),
      tokens: { idTokenAlgorithm: 'HS256' },
    });
    const token = await mintIdToken(issuer, by, grant, {});
    expect(await hint(token, by)).toEqual({ userId: 'user', clientId: 'app' });
    expect(await hint(token)).toBeUndefined();
  });

  test('an access token, alg none, a confused algorithm or another issuer is no hint', async () => {
    const [key] = tenant.keys;
    const claims = { iss: issuer.url, sub: 'user', aud: 'app' };
    const part = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
    const confused = {
      algorithm: 'HS256',
      id: key.id,
      secret: Buffer.from(JSON.stringify(key.publicJwk)),
    };
    const forged = [
      await signJwt(key, 'at+jwt', claims),
      await signJwt(key, 'logout+jwt', claims),
      await signJwt(key, 'JWT', { ...claims, iss: 'https://id.example/t/other' }),
      await signJwt(confused, 'JWT', claims),
      `${part({ alg: 'none', typ: 'JWT', kid: key.id })}.${part(claims)}.`,
      'not.a.jwt',
    ];
    expect(await hint(await signJwt(key, 'JWT', claims))).toBeDefined();
    for (const token of forged) expect(await hint(token)).toBeUndefined();
  });
});

test('each scope shows its own claims, and none replaces sub', () => {
  const claims = { sub: 'forged', team: 'blue', phone_number: '+1 555 0100', nickname: null };
  const record = {
    sub: 'user',
    email: 'a@example.com',
    emailVerified: false,
    updatedAt: 1,
    claims,
  };
  const shown = (scope) =>
    Object.keys(releasedClaims({ user: record }, ['openid', scope], [])).sort();
  expect(shown('mail')).toEqual(['sub']);
  expect(shown('email')).toEqual(['email', 'email_verified', 'sub']);
  expect(shown('phone')).toEqual(['phone_number', 'sub']);
  expect(releasedClaims({ user: record }, ['profile'], [])).toEqual({
    sub: 'user',
    team: 'blue',
    updated_at: 1,
  });
});

test('a user code is understood however it is typed', () => {
  const code = randomUserCode();
  const wide = [...code].map((letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0));
  for (const typed of [code.toLowerCase(), ` ${code.replace('-', ' ')}\n`, wide.join('')]) {
    expect(rules.normalizeUserCode(typed)).toBe(code);
  }
  for (const typed of ['', `${code}B`, code.slice(1), 'AAAA-AAAA']) {
    expect(rules.normalizeUserCode(typed)).toBeUndefined();
  }
});

test('a pushed request opens as it was sent, less the credentials, and by its request_uri alone', () => {
  const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (state) => {
    const sent = rules.pushedParameters(form({ state, client_secret: 'secret' }), 'app', 'key');
    const { draft, response } = rules.pushRequest(issuer, client, sent);
    const opened = rules.openPushedRequest(response.request_uri, draft.data.sealed);
    expect(Object.fromEntries(opened.entries())).toEqual({
      state,
      client_id: 'app',
      dpop_jkt: 'key',
    });
    expect(() => rules.openPushedRequest(draft.data.hash, draft.data.sealed)).toThrow();
  });
  fc.assert(property, { ...SEEDED, numRuns: 30 });
});
