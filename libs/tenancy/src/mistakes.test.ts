import { generateKeyPairSync } from 'node:crypto';
import { failure } from '@grantlog/input/test-helpers';
import { describe, expect, test } from '@jest/globals';
import * as rules from './index.ts';

const limits = { maxAccessTokenSeconds: 86_400, maxGrantSeconds: 90 * 86_400 };
const APP = 'https://app.example.com';
const web = { name: 'Shop', grantTypes: ['authorization_code'], redirectUris: [`${APP}/cb`] };
const tenant = rules.parseNewTenant({ slug: 'acme', name: 'Acme' }, limits).settings;
const jwkOf = (...kind) => generateKeyPairSync(...kind).publicKey.export({ format: 'jwk' });
const key = jwkOf('ec', { namedCurve: 'P-256' });

const parse = (input) => rules.parseClientSettings({}, { ...web, ...input }, limits);
function create(input) {
  const { id = 'shop', settings } = rules.parseNewClient({ ...web, ...input }, limits);
  rules.refuseNewClientMistakes(id, settings);
  return settings;
}

describe('a setting that cannot be what was meant', () => {
  const STORABLE = [
    ['redirectUris.0', 'wildcard', { redirectUris: [`${APP}/*`] }],
    ['redirectUris.0', 'wildcard', { redirectUris: [`${APP}/*/cb`] }],
    ['redirectUris.0', 'wildcard', { redirectUris: [`${APP}/cb?*`] }],
    ['redirectUris.0', 'wildcard', { redirectUris: ['com.example.app:/**'] }],
    ['redirectUris.0', 'several', { redirectUris: [`${APP}/a,${APP}/b`] }],
    ['redirectUris.0', 'twice', { redirectUris: [`https://${APP}/cb`] }],
    ['redirectUris.0', 'host name', { redirectUris: ['https://$HOST/cb'] }],
    ['redirectUris.0', 'port 0', { redirectUris: ['http://127.0.0.1:0/cb'] }],
    ['postLogoutRedirectUris.0', 'wildcard', { postLogoutRedirectUris: [`${APP}/*`] }],
    ['backchannelLogoutUri', 'wildcard', { backchannelLogoutUri: `${APP}/*` }],
    ['allowedOrigins.0', 'host name', { allowedOrigins: ['https://.example.com'] }],
    ['jwksUri', 'host name', { jwksUri: 'https://$(host)/jwks' }],
    ['jwks', 'signature', { jwks: { keys: [{ ...key, use: 'enc' }] } }],
    ['jwks', 'signature', { jwks: { keys: [{ ...key, alg: 'RS256' }, jwkOf('x25519')] } }],
    ['servedResource', 'wildcard', { resourceServer: true, servedResource: `${APP}/*` }],
    ['scopes.0', 'several', { scopes: ['openid,profile'] }],
    ['scopes.0', 'several', { scopes: ['read,', 'write'] }],
    ['scopes.0', 'placeholder', { scopes: ['${SCOPE}'] }],
    ['tokens.audience.0', 'several', { tokens: { audience: [`${APP} ${APP}/v2`] } }],
    ['tokens.audience.0', 'placeholder', { tokens: { audience: ['{{ .Values.api }}'] } }],
    ['exchange.audiences.0', 'wildcard', { exchange: { audiences: ['https://*.example.com'] } }],
    ['exchange.subjectClientIds.0', 'wildcard', { exchange: { subjectClientIds: ['*'] } }],
    ['exchange.subjectClientIds.0', 'space', { exchange: { subjectClientIds: ['a, b'] } }],
    ['accessTokenClaims.0', 'several', { accessTokenClaims: ['org,team'] }],
  ];

  test.each([
    ...STORABLE,
    ['id', 'placeholder', { id: '${SHOP_ID}' }],
    ['secret', 'placeholder', { secret: '${SHOP_SECRET}' }],
    ['redirectUris.0', 'placeholder', { redirectUris: ['https://${HOST}/cb'] }],
    ['redirectUris.0', 'white space', { redirectUris: [`${APP}/cb `] }],
    ['redirectUris.0', 'wildcard', { redirectUris: ['http://localhost:*/cb'] }],
  ])('is refused in %s, for its %s (%#)', (field, cause, input) => {
    const problem = expect.stringContaining(cause);
    expect(failure(() => create(input))).toMatchObject({ field, problem });
  });

  test.each(STORABLE)('in a stored %s stays through a change and a file (%#)', (_, __, input) => {
    const settings = parse(input);
    const renamed = rules.parseClientSettings(settings, { name: 'Other' }, limits);
    rules.refuseClientMistakes(settings, renamed);
    const file = rules.configurationDocument({ tenant, clients: [{ id: 'a', settings }] }, limits);
    const [applied] = rules.parseConfiguration(tenant, file, limits).clients;
    expect(rules.settingsOver(settings, applied, limits)).toEqual(settings);
  });

  test('is refused beside one that is stored', () => {
    const before = parse({ redirectUris: [`${APP}/*`] });
    const after = parse({ redirectUris: [`${APP}/*`, `${APP}/new/*`] });
    expect(failure(() => rules.refuseClientMistakes(before, after)).field).toBe('redirectUris.1');
  });

  test.each([
    ['branding.logoUrl', { branding: { logoUrl: 'https://$CDN/logo.png' } }],
    ['scopes.0', { scopes: [{ name: '${SCOPE}', description: 'Any' }] }],
    ['tokens.audience.0', { tokens: { audience: ['${API}'] } }],
    ['registration.scopes.0', { registration: { scopes: ['openid,email'] } }],
  ])("is refused in a tenant's %s, unless it is stored", (field, patch) => {
    const after = rules.parseTenantSettings(tenant, patch, limits);
    expect(failure(() => rules.refuseTenantMistakes(tenant, after)).field).toBe(field);
    rules.refuseTenantMistakes(after, { ...after, name: 'Other' });
  });

  test.each([
    {
      redirectUris: [`${APP}/cb?next=${APP}/a,${APP}/b`, `${APP}/a*b/$cb`, 'https://my_app.test.'],
    },
    { redirectUris: [`${APP}/cb?fields=*`, `${APP}/cb?accept=*/*&v=1`] },
    { scopes: ['read,write', 'patient/*.read', '*', 'openid'] },
    { grantTypes: ['refresh_token'], requireDpopNonce: true, name: 'Costs ${PRICE}' },
    { exchange: { subjectClientIds: ['not-made-yet'], audiences: ['Billing API'] } },
    { jwks: { keys: [{ ...key, use: 'enc' }, key] } },
  ])('is not %j, which works or is only unused', (input) => {
    expect(create(input)).toMatchObject(input);
  });
});

describe('allowHttpRedirects', () => {
  const FIELDS = ['redirectUris', 'postLogoutRedirectUris', 'allowedOrigins'];

  test.each(
    `192.168.10.20:2283 10.0.0.1 172.31.255.1 100.64.0.1 127.0.0.2 [fd12::1]:8080 [fe80::1] nas
     nas.local nas.local. a.b.lan wiki.internal router.home.arpa`.split(/\s+/),
  )('is what allows http://%s', (host) => {
    for (const field of FIELDS) {
      const input = { [field]: [`http://${host}`] };
      expect(create({ ...input, allowHttpRedirects: true })).toMatchObject(input);
      expect(failure(() => create(input))).toMatchObject({
        field: `${field}.0`,
        problem: expect.stringContaining('allowHttpRedirects'),
      });
    }
  });

  test.each(
    `example.com 8.8.8.8 172.32.0.1 134744072 0x8.8.8.8 0.0.0.0 [2001:4860::1] [::ffff:808:808]
     [64:ff9b::a00:1] ai. nas.local.example.com 10.0.0.1.example.com example.arpa milan.it`.split(
      /\s+/,
    ),
  )('never allows http://%s', (host) => {
    for (const field of FIELDS) {
      const input = { [field]: [`http://${host}`], allowHttpRedirects: true };
      expect(failure(() => create(input)).field).toBe(`${field}.0`);
    }
  });
});

describe('the FAPI2 profile', () => {
  const fapi = { profile: 'fapi2', jwks: { keys: [key] } };

  test.each([
    ['type', { type: 'public', jwks: null }],
    ['jwks', { jwks: null }],
    ['jwks', { jwks: { keys: [jwkOf('ec', { namedCurve: 'P-384' })] } }],
    ['grantTypes', { grantTypes: ['implicit'] }],
    ['grantTypes', { grantTypes: ['password'] }],
    ['allowPlainPkce', { allowPlainPkce: true }],
    ['allowHttpRedirects', { allowHttpRedirects: true }],
    ['tokens.idTokenAlgorithm', { tokens: { idTokenAlgorithm: 'RS256' } }],
    ['tokens.accessTokenAlgorithm', { tokens: { accessTokenAlgorithm: 'HS256' } }],
    ['tokens.codeSeconds', { tokens: { codeSeconds: 61 } }],
  ])('refuses a %s that contradicts it (%#)', (field, input) => {
    const problem = expect.stringContaining('FAPI2');
    expect(failure(() => create({ ...fapi, ...input }))).toMatchObject({ field, problem });
  });

  test("replaces only those of the tenant's settings that it bars", () => {
    const tokens = { ...tenant.tokens, accessTokenAlgorithm: 'EdDSA', codeSeconds: 600 };
    expect(rules.tokenPolicy({ tokens }, create(fapi))).toEqual({
      ...tokens,
      idTokenAlgorithm: 'ES256',
      codeSeconds: 60,
    });
    expect(rules.tokenPolicy({ tokens }, create({}))).toEqual(tokens);
  });

  test('is lifted only by a file that names a profile', () => {
    const stored = create(fapi);
    function applied(fields) {
      const clients = [{ id: 'a', ...web, ...fields }];
      const [entry] = rules.parseConfiguration(tenant, { clients }, limits).clients;
      return rules.settingsOver(stored, entry, limits);
    }
    expect(applied({ jwks: fapi.jwks })).toEqual(stored);
    expect(failure(() => applied({})).field).toBe('jwks');
    expect(applied({ profile: 'default' })).toEqual(create({}));
  });
});
