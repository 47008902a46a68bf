import { generateKeyPairSync } from 'node:crypto';
import { DEVICE_CODE, parseClientSettings } from '@grantlog/tenancy';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as rules from './index.ts';

const limits = { maxAccessTokenSeconds: 86_400, maxGrantSeconds: 90 * 86_400 };
const [A, B, LOOPBACK] = ['https://a.example.com/', 'https://b.example.com/', 'http://127.0.0.1/'];
const permitted = { grantTypes: rules.USER_GRANTS, scopes: ['openid', 'read', 'write'] };
const newKeys = () => ({
  keys: [generateKeyPairSync('ed25519').publicKey.export({ format: 'jwk' })],
});
const METADATA = {
  client_name: 'Notes',
  grant_types: ['authorization_code', 'refresh_token'],
  redirect_uris: [A, B, LOOPBACK],
  post_logout_redirect_uris: [A, B],
  backchannel_logout_uri: A,
  token_endpoint_auth_method: 'private_key_jwt',
  jwks: newKeys(),
};

function register(closed) {
  let { settings } = rules.parseClientMetadata(METADATA, permitted, limits);
  let history = rules.beginHistory(settings, closed);
  const keep = (next) => (history = JSON.parse(JSON.stringify(next)));
  return {
    update(patch) {
      settings = parseClientSettings(settings, patch, limits);
      keep(rules.afterTenantChange(history, settings));
      return settings;
    },
    put(changes) {
      const standing = { settings, history };
      const again = rules.permittedAgain(standing, permitted);
      const body = { ...METADATA, ...changes };
      settings = rules.parseClientMetadata(body, again, limits, standing).settings;
      keep(rules.afterClientChange(standing, settings));
      return settings;
    },
  };
}

test.each([
  { grantTypes: ['authorization_code'] },
  { scopes: ['openid'] },
  { redirectUris: [A] },
  { redirectUris: ['https://c.example.com/'] },
  { postLogoutRedirectUris: [] },
  { backchannelLogoutUri: null },
  { name: 'Notes (not ours)' },
  { jwks: newKeys() },
  { jwks: null, jwksUri: A },
  { tokens: { idTokenAlgorithm: 'PS256', accessTokenSeconds: 60 } },
  { requireDpop: true, requirePkce: true, requirePushedRequests: true, requireDpopNonce: true },
  { profile: 'fapi2', allowedGroupIds: ['staff'], idTokenClaims: false },
])("the tenant's change %j outlasts any number of PUTs (%#)", (patch) => {
  const client = register();
  const changed = client.update(patch);
  expect(client.put()).toEqual(changed);
  client.put(rules.clientMetadataOf({ settings: changed, authMethod: 'private_key_jwt' }));
  expect(client.put()).toEqual(changed);
});

test('a client may change what the tenant has left alone, or has put back', () => {
  const client = register();
  client.update({ name: 'Other', redirectUris: [A] });
  client.update({ name: 'Notes' });
  const redirect_uris = [A, 'http://127.0.0.1:8000/', 'notes:/done'];
  expect(client.put({ client_name: 'Notes 2', redirect_uris })).toMatchObject({
    name: 'Notes 2',
    redirectUris: [A, 'notes:/done'],
  });
});

test('a list that the tenant changed from something unknown gains nothing', () => {
  const client = register(['grantTypes', 'name']);
  client.put({ grant_types: ['authorization_code'] });
  expect(client.put({ grant_types: rules.USER_GRANTS, client_name: 'New' })).toMatchObject({
    grantTypes: METADATA.grant_types,
    name: 'Notes',
  });
});

test('a PUT gives a grant that it asks for unless the tenant was the last to take it away', () => {
  const extras = fc.subarray(['refresh_token', DEVICE_CODE]);
  const property = fc.property(fc.array(fc.tuple(fc.boolean(), extras)), (steps) => {
    const client = register();
    let [has, taken] = [METADATA.grant_types, []];
    for (const [byTenant, some] of steps) {
      const asked = ['authorization_code', ...some];
      if (byTenant) taken = [...taken, ...has].filter((name) => !asked.includes(name));
      has = asked.filter((name) => !taken.includes(name));
      const now = byTenant
        ? client.update({ grantTypes: asked })
        : client.put({ grant_types: asked });
      expect(now.grantTypes).toEqual(has);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 100 });
});

test("neither a registration nor a document can name a setting that is the tenant's alone", () => {
  const own = { allowHttpRedirects: true, accessTokenClaims: ['email'], firstParty: true };
  const wire = { allow_http_redirects: true, access_token_claims: ['email'], ...own };
  const none = { allowHttpRedirects: false, accessTokenClaims: [], firstParty: false };
  expect(register().put(wire)).toMatchObject(none);
  const document = { ...METADATA, ...wire, client_id: A };
  const read = (fields) =>
    rules.clientFromMetadataDocument(A, { ...document, ...fields }, { registration: permitted });
  expect(read()).toMatchObject(none);
  expect(() => read({ redirect_uris: ['http://10.0.0.1/cb'] })).toThrow('must use https');
  expect(read({ redirect_uris: [A, `${A}*`] }).redirectUris).toContain(A);
});
