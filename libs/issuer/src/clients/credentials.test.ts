import { Parameters, Refusal } from '@grantlog/grants';
import { digest, hashSecret } from '@grantlog/keys';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { credentialsOf } from './credentials.ts';
import { hasSecret } from './secrets.ts';

const SEEDED = { seed: 2617, numRuns: 200 };
const NONE = new Parameters([]);
const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
const encode = (text) => new URLSearchParams({ x: text }).toString().slice(2);

describe('reading credentials', () => {
  const text = fc.string({ unit: 'grapheme', minLength: 1 });

  test('any id and secret survive Basic, form-encoded or as they are', () => {
    const property = fc.property(
      text,
      fc.oneof(text, fc.string({ minLength: 1 })),
      (id, secret) => {
        const encoded = credentialsOf(basic(`${encode(id)}:${encode(secret)}`), NONE);
        expect([encoded.ids[0], encoded.secrets[0]]).toEqual([id, secret]);
        expect(credentialsOf(basic(`app:${secret}`), NONE).secrets).toContain(secret);
      },
    );
    fc.assert(property, SEEDED);
  });

  test('whatever is sent names a client or is refused in the words of the protocol', () => {
    const header = fc.oneof(
      text.map(basic),
      text.map((junk) => `basic ${junk}`),
      text,
    );
    const name = fc.constantFrom('client_id', 'client_secret', 'client_assertion');
    const property = fc.property(header, fc.array(fc.tuple(name, text)), (value, fields) => {
      try {
        return credentialsOf(value, new Parameters(fields)).ids.length > 0;
      } catch (error) {
        return error instanceof Refusal;
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe('checking secrets', () => {
  const asker = { tenant: { id: 't' }, caller: { ip: '192.0.2.1' }, now: 100, nowMs: 100_000 };
  const imported = async (secret) => ({
    secrets: [{ hash: await hashSecret(secret, { tenantId: 't' }) }],
  });
  const guesses = (client, count) =>
    Promise.allSettled(Array.from({ length: count }, (_, n) => hasSecret(asker, client, [`${n}`])));

  test('the previous secret works until its overlap ends', async () => {
    const client = { secrets: [{ hash: digest('new') }, { hash: digest('old'), expiresAt: 101 }] };
    expect(await hasSecret(asker, client, ['old'])).toBe(true);
    expect(await hasSecret({ ...asker, now: 101 }, client, ['old'])).toBe(false);
    expect(await hasSecret({ ...asker, now: 101 }, client, ['new'])).toBe(true);
  });

  test('a crowd with the right imported secret shares one hash, and then none is needed', async () => {
    const client = await imported('right');
    const crowd = Array.from({ length: 200 }, () => hasSecret(asker, client, ['right']));
    expect(await Promise.all(crowd)).toEqual(Array(200).fill(true));
    expect(await guesses(client, 200)).toEqual(
      Array(200).fill({ status: 'fulfilled', value: false }),
    );
  });

  test("guesses at many clients of one tenant do not refuse another tenant's client", async () => {
    const [other, ...clients] = await Promise.all([...'abcdef'].map(imported));
    const flood = Promise.all(clients.map((client) => guesses(client, 4)));
    expect(await hasSecret({ ...asker, tenant: { id: 'other' } }, other, ['a'])).toBe(true);
    await flood;
  });

  test('guesses at an imported secret take only a few places in the queue', async () => {
    const client = await imported('right');
    const results = await guesses(client, 200);
    expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(4);
    const elsewhere = { ...asker, caller: { ip: '192.0.2.2' } };
    expect(await hasSecret(elsewhere, client, ['right'])).toBe(true);
  });
});
