import { createEvent } from '@grantlog/events';
import { LONGEST_LIFETIME_SECONDS } from '@grantlog/tenancy';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { facts } from './facts.ts';
import { spendMember, usesIn, voidMember } from './spends.ts';
import { writesOf } from './writes.ts';

const NOW = 1_800_000_000;
const writes = (type, data) =>
  writesOf(
    createEvent(
      { type: `grantlog.${type}.v1`, data },
      { id: 'event', tenantId: 't', timeMs: NOW * 1000, origin: { actor: { type: 'system' } } },
    ),
  );
const lastExpiry = (list) => Math.max(...list.map(({ expiresAt }) => expiresAt));

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const text = fc.string({ unit: 'binary' });
const accessToken = fc.record({
  hash: text,
  id: text,
  format: fc.constantFrom('jwt', 'opaque'),
  clientId: text,
  userId: maybe(text),
  grantId: maybe(text),
  scope: fc.array(text),
  audience: fc.array(text),
  issuedAt: fc.nat(),
  expiresAt: fc.nat(),
  authTime: maybe(fc.nat()),
  acr: maybe(text),
  amr: maybe(fc.array(text)),
  keyId: maybe(text),
  thumbprint: maybe(text),
  epochs: fc.record({
    tenant: fc.nat(),
    client: fc.nat(),
    user: maybe(fc.nat()),
    consent: maybe(fc.nat()),
  }),
  lineage: maybe(fc.array(fc.record({ hash: text, clientId: text, clientEpoch: fc.nat() }))),
  actors: maybe(fc.array(text)),
});

test('every field of an access token comes back from its record', () => {
  fc.assert(
    fc.property(accessToken, (token) => {
      const [{ key, value }] = writes('token.exchanged', { accessToken: token });
      const fact = facts.accessToken(token.hash);
      expect(key).toBe(fact.key);
      expect(fact.decode(value)).toEqual(token);
    }),
    { seed: 1 },
  );
});

test('whatever revokes a credential is kept for longer than its record', () => {
  const expiresAt = NOW + LONGEST_LIFETIME_SECONDS;
  const credential = { hash: 'h', expiresAt, epochs: {} };
  const recorded = lastExpiry([
    ...writes('token.issued', { accessToken: credential, refreshToken: credential, grant: {} }),
    ...writes('grant.authorized', { grant: {}, code: credential }),
    ...writes('session.started', { session: credential }),
  ]);
  for (const revocation of [
    writes('token.revoked', credential),
    writes('grant.revoked', { grantId: 'g', expiresAt }),
    writes('grant.denied', { spend: credential }),
    writes('session.ended', { sessionId: 's', expiresAt }),
    writes('user.disabled', { userId: 'u', userEpoch: 1 }),
    writes('consent.withdrawn', { userId: 'u', clientId: 'c', consentEpoch: 1 }),
    writes('client.disabled', { clientId: 'c', configVersion: 2 }),
  ]) {
    expect(revocation).toHaveLength(1);
    expect(lastExpiry(revocation)).toBeGreaterThan(recorded);
  }
});

test.each([
  ['membership.removed', { userVersion: 4 }, [facts.userVersion('u')]],
  ['membership.added', { userVersion: undefined }, []],
  ['user.erased', { userEpoch: 4, userVersion: 4 }, [facts.userEpoch('u'), facts.userVersion('u')]],
])('%s raises each counter that it carries', (type, data, counters) => {
  const raised = counters.map(({ key }) => ({ op: 'raise', key, rank: 4 }));
  expect(writes(type, { userId: 'u', ...data })).toMatchObject(raised);
});

test('a void spend is no spend, in any order', () => {
  const kept = { eventId: 'b', firstSpentAtMs: 2 };
  const members = [
    spendMember({ eventId: 'a', firstSpentAtMs: 1 }),
    voidMember('a'),
    spendMember(kept),
    voidMember('never stored'),
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(members, { minLength: 4 }), (shuffled) => {
      expect(usesIn(shuffled)).toEqual([kept]);
    }),
    { seed: 1 },
  );
});
