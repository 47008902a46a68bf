import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Refusal } from '../refusal.ts';
import { clientWith, form, tenant } from '../test-helpers/fixtures.ts';
import { STANDARD_CLAIMS } from '../token/user-claims.ts';
import { authorizationResponse, readAuthorizationRequest, responseTargetOf } from './index.ts';

const SEEDED = { seed: 7, numRuns: 300 };
const CALLBACK = 'https://app.example/cb';
const client = clientWith({ redirectUris: [CALLBACK], scopes: ['openid', 'profile', 'mail'] });
const anyValue = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant('\ud800'));

function orError(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return { error: error.code };
    throw error;
  }
}

describe('the claims parameter', () => {
  const read = (given, scope = 'openid') => {
    const claims = typeof given === 'string' ? given : JSON.stringify(given);
    const parameters = form({ response_type: 'code', scope, claims });
    return orError(() => readAuthorizationRequest(tenant, client, parameters));
  };

  test('keeps the standard claims whose scope the client may have', () => {
    const asked = { userinfo: { name: null, email: null, mine: {} }, id_token: { locale: {} } };
    expect(read(asked).claims).toEqual({ userinfo: ['name'], idToken: ['locale'] });
    expect(read(asked, 'mail').claims).toBeUndefined();
    expect(read({ ...asked, id_token: null }).claims).toEqual({ userinfo: ['name'], idToken: [] });
    expect(read({ access_token: 7 })).toMatchObject({ claims: undefined, subjects: undefined });
  });

  test.each([
    ...['{', 'null', '[]', '7', '"name"', '{"userinfo":7}', '{"userinfo":["name"]}'],
    ...['{"id_token":{"name":true}}', '{"id_token":{"name":{"essential":"yes"}}}'],
    ...['{"id_token":{"sub":{"value":7}}}', '{"id_token":{"sub":{"value":null}}}'],
    '{"id_token":{"acr":{"values":"mfa"}}}',
  ])('%s is an invalid request', (text) => {
    expect(read(text)).toEqual({ error: 'invalid_request' });
  });

  test('takes 4,096 bytes', () => {
    expect(read('{}'.padEnd(4096)).error).toBeUndefined();
    expect(read('{}'.padEnd(4097)).error).toBe('invalid_request');
  });

  test.each([
    [{ essential: true }, undefined],
    [{ values: ['mfa'] }, undefined],
    [{ essential: true, values: ['mfa', 'basic'] }, undefined],
    [{ essential: true, value: 'phr' }, undefined],
    [{ essential: true, values: [] }, 'unmet_authentication_requirements'],
    [{ essential: true, value: 'gold' }, 'unmet_authentication_requirements'],
  ])('with the acr %j gives the error %s', (acr, error) => {
    expect(read({ id_token: { acr } }).error).toBe(error);
  });

  test('takes only a user who fits every sub in it', () => {
    const asked = { id_token: { sub: { values: ['a', 'b'] } }, userinfo: { sub: { value: 'b' } } };
    expect(read(asked).subjects).toEqual(['b']);
  });

  test('of any JSON is refused, or yields standard names alone', () => {
    const wish = fc.dictionary(fc.constantFrom('essential', 'value', 'values'), anyValue);
    const name = fc.oneof(fc.constantFrom('name', 'sub', 'acr', '__proto__'), fc.string());
    const member = fc.oneof(anyValue, fc.dictionary(name, fc.oneof(anyValue, wish)));
    const property = fc.property(member, member, (userinfo, id_token) => {
      const { claims = {} } = read({ userinfo, id_token });
      expect(STANDARD_CLAIMS).toEqual(expect.arrayContaining(Object.values(claims).flat()));
    });
    fc.assert(property, SEEDED);
  });
});

describe('the refusal of a request object', () => {
  const targetOf = (members, fields = {}) => {
    const request = `e30.${Buffer.from(JSON.stringify(members)).toString('base64url')}.`;
    return orError(() => responseTargetOf(client, form({ request, ...fields })));
  };

  test('goes only to a registered redirect URI', () => {
    const members = { redirect_uri: 'https://other.example/cb' };
    expect(targetOf(members)).toEqual({ error: 'invalid_request' });
    expect(targetOf(members, { redirect_uri: CALLBACK }).redirectUri).toBe(CALLBACK);
  });

  test('ignores an object that is too long', () => {
    const members = { response_mode: 'form_post', padding: 'x'.repeat(16_384) };
    expect(targetOf(members, { state: 's' })).toMatchObject({ mode: 'query', state: 's' });
  });

  test('can be sent whatever JSON the object holds', () => {
    const names = fc.constantFrom('state', 'response_mode', 'response_type', 'redirect_uri');
    const property = fc.property(fc.oneof(anyValue, fc.dictionary(names, anyValue)), (members) => {
      const target = targetOf(members, { redirect_uri: CALLBACK });
      expect(authorizationResponse('issuer', target, {}).location.startsWith(CALLBACK)).toBe(true);
    });
    fc.assert(property, SEEDED);
  });
});
