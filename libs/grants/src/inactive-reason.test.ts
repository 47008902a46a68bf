import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { accessTokenInactiveReason, grantInactiveReason, sessionInactiveReason } from './index.ts';

const epochs = { tenant: 1, client: 2, user: 3, consent: 4 };
const grant = { id: 'grant', clientId: 'app', expiresAt: 100, epochs };
const session = { id: 'session', hash: 'cookie', expiresAt: 100, epochs: { tenant: 1, user: 3 } };
const token = {
  hash: 'token',
  clientId: 'app',
  grantId: 'grant',
  keyId: 'k1',
  audience: ['api'],
  expiresAt: 100,
  epochs,
  lineage: [{ hash: 'original', clientId: 'first', clientEpoch: 1, keyId: 'k0' }],
};
const clean = () => ({
  now: 99,
  tenant: {
    epoch: 1,
    suspended: false,
    keys: [{ id: 'k0' }, { id: 'k1' }],
    registration: {},
    apis: [],
  },
  clients: new Map([
    ['app', { epoch: 2, disabled: false }],
    ['first', { epoch: 1, disabled: false }],
  ]),
  revoked: new Set(),
  userEpoch: 3,
  consentEpoch: 4,
  delegations: [],
});
const dropKey = (id) => (e) => (e.tenant.keys = e.tenant.keys.filter((key) => key.id !== id));

const CAUSES = [
  ['expired', true, (e) => (e.now = 100)],
  ['grant_revoked', true, (e) => e.revoked.add('grant')],
  ['tenant_cut_off', true, (e) => (e.tenant.epoch = 2)],
  ['tenant_cut_off', true, (e) => (e.tenant.suspended = true)],
  ['user_cut_off', true, (e) => (e.userEpoch = 4)],
  ['consent_withdrawn', true, (e) => (e.consentEpoch = 5)],
  ['client_cut_off', true, (e) => e.clients.set('app', { epoch: 3, disabled: false })],
  ['client_cut_off', true, (e) => e.clients.set('app', { epoch: 2, disabled: true })],
  ['client_cut_off', true, (e) => e.clients.delete('app')],
  ['api_redefined', false, (e) => (e.tenant.apis = [{ resource: 'api', epoch: 1 }])],
  ['token_revoked', false, (e) => e.revoked.add('token')],
  ['key_revoked', false, dropKey('k1')],
  ['original_token_ended', false, dropKey('k0')],
  ['original_token_ended', false, (e) => e.revoked.add('original')],
  ['original_token_ended', false, (e) => e.clients.delete('first')],
];

test.each(CAUSES)(
  '%s deactivates a token, and its grant: %s (%#)',
  (reason, affectsGrant, change) => {
    const state = clean();
    change(state);
    expect(accessTokenInactiveReason(token, state)).toBe(reason);
    expect(grantInactiveReason(grant, state)).toBe(affectsGrant ? reason : undefined);
  },
);

test('a token is active exactly when nothing is on record against it', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(CAUSES), (causes) => {
      const state = clean();
      for (const [, , change] of causes) change(state);
      expect(accessTokenInactiveReason(token, state) === undefined).toBe(causes.length === 0);
    }),
    { seed: 1, examples: [[[]]] },
  );
});

test.each([
  [undefined, {}],
  ['expired', { now: 100 }],
  ['session_ended', { revoked: new Set(['session']) }],
  ['session_ended', { revoked: new Set(['cookie']) }],
  ['user_cut_off', { userEpoch: 4 }],
])('a session is %s (%#)', (reason, state) => {
  expect(sessionInactiveReason(session, { ...clean(), consentEpoch: 0, ...state })).toBe(reason);
});

test('a token that the first release exchanged is older than any withdrawal or new secret', () => {
  const original = { hash: 'original', clientId: 'first', clientEpoch: 1 };
  const old = { ...token, userId: 'user', lineage: [original] };
  const stateAt = (consentEpoch) => ({ ...clean(), delegations: [{ userEpoch: 3, consentEpoch }] });
  expect(accessTokenInactiveReason(old, stateAt(0))).toBeUndefined();
  expect(accessTokenInactiveReason(old, stateAt(1))).toBe('consent_withdrawn');

  const rotated = stateAt(0);
  rotated.clients.get('first').signingEpoch = 7;
  expect(accessTokenInactiveReason(old, rotated)).toBe('original_token_ended');
  const ofOpaque = { ...old, lineage: [{ ...original, format: 'opaque' }] };
  expect(accessTokenInactiveReason(ofOpaque, rotated)).toBeUndefined();
});

test("a metadata document's grant lasts while the tenant takes such clients", () => {
  const own = {
    ...grant,
    clientId: 'https://app.example.org/id',
    epochs: { ...epochs, client: 0 },
  };
  const state = clean();
  state.tenant.documentEpoch = 0;
  expect(grantInactiveReason(own, state)).toBe('client_cut_off');
  state.tenant.registration.metadataDocuments = true;
  expect(grantInactiveReason(own, state)).toBeUndefined();
  state.tenant.documentEpoch = 1;
  expect(grantInactiveReason(own, state)).toBe('client_cut_off');
});
