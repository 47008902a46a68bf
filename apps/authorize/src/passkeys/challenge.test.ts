import { randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { newChallenge, openChallenge } from './challenge.ts';

const tenant = { id: 't1', epoch: 1, secret: randomBytes(32) };
const visitAt = (issuer = {}) => ({
  issuer: { tenant, url: 'https://id.example.com', nowMs: 1000, ...issuer },
});
const ceremony = { purpose: 'add', within: 's1', user: { id: 'u1', epoch: 1 } };
const challenge = newChallenge(visitAt(), ceremony);

test('a challenge lasts ten minutes', () => {
  const at = (nowMs) => openChallenge(visitAt({ nowMs }), ceremony, challenge);
  expect(at(600_999)).toMatchObject({ issuedAtMs: 1000, expiresAtMs: 601_000 });
  expect(at(601_000)).toBe('expired');
});

test.each([
  ['tenant', { tenant: { ...tenant, id: 't2' } }, {}],
  ["tenant's epoch", { tenant: { ...tenant, epoch: 2 } }, {}],
  ['issuer', { url: 'https://login.example.com' }, {}],
  ['purpose', {}, { purpose: 'enrol' }],
  ['session', {}, { within: 's2' }],
  ['user', {}, { user: { id: 'u2', epoch: 1 } }],
  ["user's epoch", {}, { user: { id: 'u1', epoch: 2 } }],
])('a challenge is bound to its %s', (_, issuer, changes) => {
  expect(openChallenge(visitAt(issuer), { ...ceremony, ...changes }, challenge)).toBeUndefined();
});

test('no other text opens, and none throws', () => {
  const isRefused = (text) => openChallenge(visitAt(), ceremony, text) === undefined;
  fc.assert(fc.property(fc.base64String({ maxLength: 200 }), isRefused), { seed: 1 });
});
