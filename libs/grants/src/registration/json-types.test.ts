import { carelessKey, everyVariant, refusing, surprises } from '@grantlog/input/json-types';
import { parseNewTenant } from '@grantlog/tenancy';
import { expect, test } from '@jest/globals';
import { clientFromMetadataDocument, parseClientMetadata, USER_GRANTS } from './index.ts';

const limits = { maxAccessTokenSeconds: 86_400, maxGrantSeconds: 90 * 86_400 };
const tenant = parseNewTenant({ slug: 'acme', name: 'Acme' }, limits).settings;
const permitted = { grantTypes: USER_GRANTS, scopes: ['openid'] };
const URL = 'https://app.example.com/client.json';
const REFUSALS = ['invalid_client_metadata', 'invalid_redirect_uri'];

const shared = {
  client_name: 'App',
  scope: 'openid',
  grant_types: ['authorization_code', 'refresh_token'],
  redirect_uris: ['https://app.example.com/cb'],
  post_logout_redirect_uris: ['https://app.example.com/bye'],
  token_endpoint_auth_method: 'private_key_jwt',
  jwks_uri: 'https://app.example.com/keys',
  subject_type: 'public',
  require_pushed_authorization_requests: true,
  dpop_bound_access_tokens: true,
};

function storable(settings) {
  return /(?<!\\)\\u(0000|d[89a-f])/.test(JSON.stringify(settings)) ? 'unstorable' : 'ok';
}

/** Clients send null or an empty string for a field that they have not set. */
const unlessUnset = (refusals) => (one) =>
  one.value === '' && /^\w+$/.test(one.field)
    ? ['ok', refusals].flat()
    : refusing(refusals, { optional: /^\w+$/ })(one);

const register = (body) => storable(parseClientMetadata(body, permitted, limits));

test('registration metadata is refused for a wrong type in any field', async () => {
  const valid = {
    ...shared,
    response_types: ['code'],
    id_token_signed_response_alg: 'ES256',
    backchannel_logout_uri: 'https://app.example.com/logout',
  };
  expect(register(valid)).toBe('ok');
  expect(await surprises(everyVariant(valid), register, unlessUnset(REFUSALS))).toEqual([]);
});

test('so is a client ID metadata document', async () => {
  const valid = { ...shared, client_id: URL };
  const read = (document) => storable(clientFromMetadataDocument(URL, document, tenant));
  expect(read(valid)).toBe('ok');
  expect(await surprises(everyVariant(valid), read, unlessUnset('invalid_client'))).toEqual([]);
});

test.each(['ES256', 'PS256', 'EdDSA'])('so is a key for %s beside a good one', async (alg) => {
  const valid = { keys: [carelessKey(alg).jwk, carelessKey('ES256').jwk] };
  const send = (jwks) => register({ ...shared, jwks_uri: undefined, jwks });
  expect(send(valid)).toBe('ok');
  const allowed = refusing('invalid_client_metadata', { optional: /\.(kid|alg|use|key_ops)$/ });
  expect(await surprises(everyVariant(valid), send, allowed)).toEqual([]);
});
