import { nextStep, NO_FACTORS } from '@grantlog/accounts';
import { digest } from '@grantlog/keys';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Refusal } from '../refusal.ts';
import { clientWith, form, tenant } from '../test-helpers/fixtures.ts';
import * as rules from './index.ts';
import { matchesRedirectUri } from './redirect-match.ts';

const SEEDED = { seed: 7, numRuns: 300 };
const CALLBACK = 'https://app.example/cb';
const HASH = digest('verifier');

const app = (settings = {}) =>
  clientWith({ source: 'tenant', redirectUris: [CALLBACK], ...settings });
const read = (fields, settings = {}) =>
  rules.readAuthorizationRequest(tenant, app(settings), form({ response_type: 'code', ...fields }));

function errorOf(fields, settings = {}) {
  try {
    return read(fields, settings) && undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.code;
    throw error;
  }
}

describe('a redirect URI', () => {
  test.each([
    ['https://app.example', 'https://app.example', true],
    ['https://app.example', 'https://app.example/', false],
    ['https://app.example', 'https://app.example:443', false],
    ['https://app.example/cb', 'https://APP.example/cb', false],
    ['https://app.example/%7Ba%7D', 'https://app.example/%7ba%7d', false],
    ['yourApp:/callback', 'yourapp:/callback', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1:49731/cb', true],
    ['http://127.0.0.1:80/cb?a=1', 'http://127.0.0.1/cb?a=1', true],
    ['http://[::1]/cb', 'http://[::1]:65535/cb', true],
    ['http://localhost', 'http://localhost:1', true],
    ['http://localhost/cb', 'http://127.0.0.1:1/cb', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1:65536/cb', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1:0/cb', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1:1/cb\n', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1:1@other.example/cb', false],
    ['http://127.0.0.1/cb', 'http://127.0.0.1.other.example/cb', false],
    ['https://localhost/cb', 'https://localhost:8443/cb', false],
  ])('registered as %s and sent as %j matches: %s', (registered, sent, matches) => {
    expect(matchesRedirectUri([registered], sent)).toBe(matches);
  });

  test('that matches with any text inserted still names the same host and path', () => {
    const uri = 'http://127.0.0.1/cb';
    const text = fc.string({ unit: fc.constantFrom(...':@/\\.#?019a\n'), maxLength: 5 });
    const property = fc.property(fc.nat(uri.length), text, (at, inserted) => {
      const sent = uri.slice(0, at) + inserted + uri.slice(at);
      if (matchesRedirectUri([uri], sent)) expect(sent.replace(/:\d+\//, '/')).toBe(uri);
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  test('may be left out only when one alone is registered', () => {
    expect(read({}).returnTo).toMatchObject({ redirectUri: CALLBACK, redirectUriSent: false });
    expect(errorOf({}, { redirectUris: [CALLBACK, `${CALLBACK}2`] })).toBe('invalid_request');
    expect(errorOf({}, { redirectUris: [] })).toBe('invalid_request');
  });
});

describe('an authorization request', () => {
  const hybrid = { response_type: 'id_token code', scope: 'openid', nonce: 'n' };

  test.each([
    [{ response_type: '' }, {}, 'invalid_request'],
    [{ response_type: 'none' }, {}, 'unsupported_response_type'],
    [{ response_type: 'code code' }, {}, 'unsupported_response_type'],
    [{}, { grantTypes: ['implicit'] }, 'unauthorized_client'],
    [hybrid, { grantTypes: ['authorization_code'] }, 'unauthorized_client'],
    [hybrid, {}, undefined],
    [{ ...hybrid, nonce: '' }, {}, 'invalid_request'],
    [{ ...hybrid, scope: 'mail' }, {}, 'invalid_request'],
    [{ ...hybrid, response_mode: 'query' }, {}, 'invalid_request'],
    [{ response_type: 'token' }, { requireDpop: true }, 'invalid_request'],
    [{ response_type: 'token' }, { type: 'public' }, undefined],
    [{ response_mode: 'web_message' }, {}, 'invalid_request'],
    [{ response_mode: 'form_post' }, { redirectUris: ['app:/cb'] }, 'invalid_request'],
    [{ request: 'a.b.' }, {}, 'request_not_supported'],
    [{ request_uri: 'https://app.example/r' }, {}, 'request_uri_not_supported'],
    [{ registration: '{}' }, {}, 'registration_not_supported'],
    [{ scope: 'admin' }, {}, 'invalid_scope'],
    [{ resource: 'https://other.example' }, {}, 'invalid_target'],
    [{ state: ['a', 'b'] }, {}, 'invalid_request'],
    [{ state: 'a\nb' }, {}, 'invalid_request'],
    [{ state: 'a'.repeat(4097) }, {}, 'invalid_request'],
    [{ nonce: 'a'.repeat(1025) }, {}, 'invalid_request'],
    [{ ui_locales: 'a'.repeat(20_000) }, {}, 'invalid_request'],
    [{ unknown: ['a', 'b'], max_age: '' }, {}, undefined],
    [{ max_age: '-1' }, {}, 'invalid_request'],
    [{ max_age: '1e3' }, {}, 'invalid_request'],
    [{ prompt: 'none login' }, {}, 'invalid_request'],
    [{ dpop_jkt: 'short' }, {}, 'invalid_request'],
    [{}, { type: 'public' }, 'invalid_request'],
    [{}, { requirePkce: true }, 'invalid_request'],
    [{ code_challenge_method: 'S256' }, {}, 'invalid_request'],
    [{ code_challenge: HASH }, {}, 'invalid_request'],
    [{ code_challenge: HASH, code_challenge_method: 'plain' }, {}, 'invalid_request'],
    [
      { code_challenge: HASH, code_challenge_method: 's256' },
      { allowPlainPkce: true },
      'invalid_request',
    ],
    [{ code_challenge: `${HASH}=`, code_challenge_method: 'S256' }, {}, 'invalid_request'],
    [{ code_challenge: 'a'.repeat(42) }, { allowPlainPkce: true }, 'invalid_request'],
    [{ code_challenge: 'a'.repeat(129) }, { allowPlainPkce: true }, 'invalid_request'],
  ])('number %# gets the answer that its specification names', (fields, settings, error) => {
    expect(errorOf(fields, settings)).toBe(error);
  });

  test('keeps only the hash of a plain challenge', () => {
    const verifier = '~'.repeat(128);
    const request = read({ code_challenge: verifier }, { allowPlainPkce: true });
    expect(request.challenge).toBe(digest(verifier));
  });

  test('is refused or accepted whatever it holds, and never puts a token in a query', () => {
    const names = ['response_type', 'response_mode', 'scope', 'state', 'nonce', 'prompt'];
    const name = fc.constantFrom(...names, 'max_age', 'resource', 'code_challenge', '__proto__');
    const known = fc.constantFrom('token', 'code token', 'query', 'form_post', 'openid', 'none');
    const values = fc.array(fc.oneof(known, known, fc.string({ unit: 'binary' })), {
      maxLength: 2,
    });
    const property = fc.property(fc.dictionary(name, values, { maxKeys: 3 }), (fields) => {
      if (errorOf(fields)) return;
      const { responseType, returnTo } = read(fields);
      expect(responseType.accessToken && returnTo.mode === 'query').toBe(false);
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });
});

describe('a response', () => {
  test('gives back any state after one decoding, beside the query that was registered', () => {
    const mode = fc.constantFrom('query', 'fragment');
    const property = fc.property(fc.string({ unit: 'binary' }), mode, (state, mode) => {
      const returnTo = { redirectUri: `${CALLBACK}?keep=%7e`, mode, state };
      const { location } = rules.authorizationResponse('https://id.example', returnTo, {});
      const { search, hash } = new URL(location);
      const fields = new URLSearchParams(mode === 'query' ? search : hash.slice(1));
      expect(location.startsWith(returnTo.redirectUri)).toBe(true);
      expect([fields.get('state'), fields.get('iss')]).toEqual([state, 'https://id.example']);
    });
    fc.assert(property, SEEDED);
  });

  test('describes an error in the characters that RFC 6749 allows', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
      const { error_description } = rules.errorFields(new Refusal('invalid_request', text));
      expect(error_description).toMatch(/^[\x20\x21\x23-\x5b\x5d-\x7e]*$/);
    });
    fc.assert(property, SEEDED);
  });
});

describe('an earlier sign-in', () => {
  test.each([
    [{}, 100, undefined, true],
    [{ prompt: 'login' }, 100, undefined, false],
    [{ prompt: 'select_account' }, 100, undefined, false],
    [{ max_age: '0' }, 100, undefined, false],
    [{ max_age: '0' }, 95, undefined, false],
    [{ max_age: '60' }, 159, undefined, true],
    [{ max_age: '60' }, 160, undefined, false],
    [{}, 100, 'user', true],
    [{}, 100, 'other', false],
  ])(
    'at second 100, for %j at second %i with hint %s, counts: %s',
    (fields, now, hintedUserId, counts) => {
      const { kind } = nextStep({
        ...{ policy: tenant.signIn, means: {}, user: { id: 'user' }, factors: NO_FACTORS, now },
        demand: rules.demandOf(app(), read(fields), hintedUserId),
        proofs: [{ method: 'password', at: 100 }],
      });
      expect(kind).toBe(counts ? 'done' : 'identify');
    },
  );
});

describe('consent', () => {
  const given = { allowed: { scopes: ['mail'], claims: [], apis: [] } };
  const asks = (settings, fields, consent, signedInNow = false) => {
    const pkce = { code_challenge: HASH, code_challenge_method: 'S256' };
    const request = read({ scope: 'mail', ...pkce, ...fields }, settings);
    return rules.needsConsent(tenant, app(settings), request, { consent, signedInNow });
  };

  test('is asked for until it covers the scope and the APIs', () => {
    expect(asks({}, {}, given)).toBe(false);
    expect(asks({}, {}, undefined)).toBe(true);
    expect(asks({}, {}, { implied: given.allowed })).toBe(true);
    expect(asks({}, { scope: 'mail files' }, given)).toBe(true);
    expect(asks({}, { resource: 'https://mail.example' }, given)).toBe(true);
  });

  test("is skipped for a tenant's first-party client, unless the request asks for it", () => {
    expect(asks({ firstParty: true }, {}, undefined)).toBe(false);
    expect(asks({ firstParty: true }, { prompt: 'consent' }, given)).toBe(true);
    expect(asks({ firstParty: true, source: 'registration' }, {}, undefined)).toBe(true);
  });

  test.each([
    ['tenant', 'app:/cb', 'app:/cb', true],
    ['tenant', 'http://127.0.0.1/cb', 'http://127.0.0.1:5000/cb', true],
    ['tenant', 'http://localhost:3000/cb', 'http://localhost:3000/cb', false],
    ['registration', 'http://localhost:3000/cb', 'http://localhost:3000/cb', true],
    ['registration', CALLBACK, CALLBACK, false],
  ])(
    'to a public client of the %s at %s, sent as %s, is asked again: %s',
    (source, uri, sent, again) => {
      const settings = { type: 'public', source, redirectUris: [uri] };
      expect(asks(settings, { redirect_uri: sent }, given)).toBe(again);
      expect(asks(settings, { redirect_uri: sent }, given, true)).toBe(false);
      expect(asks({ ...settings, type: 'confidential' }, { redirect_uri: sent }, given)).toBe(
        false,
      );
    },
  );
});
