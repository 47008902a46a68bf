import { InputError } from '@grantlog/input';
import { failure } from '@grantlog/input/test-helpers';
import { hashPassword } from '@grantlog/keys';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as rules from '../index.ts';

const RUNS = { seed: 1, numRuns: 300 };
const tenant = { subSalt: Buffer.from('one salt') };
const RELEASED_ID = /^[\w.|~-]{1,128}$/;
const printable = fc.string({ unit: 'grapheme-ascii', minLength: 1, maxLength: 255, size: 'max' });
const subs = fc.oneof(printable, fc.stringMatching(RELEASED_ID));
const rowOf = (row) => rules.parseImportBatch([row])[0];

describe('a sub', () => {
  test('is kept as it is, and is its own stored id only if the first release took it', () => {
    const holds = fc.property(subs, (sub) => {
      expect(rowOf({ id: sub, username: 'sam' }).sub).toBe(sub);
      const id = rules.storedUserId(tenant, sub);
      expect(id === sub).toBe(RELEASED_ID.test(sub));
      expect(rules.standsForSub(id)).toBe(!RELEASED_ID.test(id));
      expect(id).not.toContain(':');
      expect(rules.storedUserId(tenant, id)).toBe(id);
    });
    fc.assert(holds, RUNS);
  });

  test('has a stored id that depends on the tenant, and never changes between releases', () => {
    const sub = 'auth0|sam@example.com';
    expect(rules.storedUserId(tenant, sub)).toBe('sub=v6mhcJBqcl7tP-eUC6ccfSbM50sj4ltV');
    expect(rules.storedUserId({ subSalt: Buffer.from('another') }, sub)).not.toBe(
      'sub=v6mhcJBqcl7tP-eUC6ccfSbM50sj4ltV',
    );
  });

  test.each(['', 'x'.repeat(256), 'é', 'a\n', 1042, rules.storedUserId(tenant, 'a:b')])(
    'cannot be %j',
    (id) => expect(rowOf({ id, username: 'sam' })).toMatchObject({ field: 'id' }),
  );
});

describe('a user', () => {
  test('has no password only when that is asked for', () => {
    const fieldOf = (more) => failure(() => rules.parseNewUser({ username: 'a', ...more })).field;
    expect(fieldOf({})).toBe('password');
    expect(fieldOf({ withoutPassword: true, password: 'long enough' })).toBe('withoutPassword');
    expect(rules.parseNewUser({ username: 'a', withoutPassword: true }).password).toBeUndefined();
  });

  test('with no password has a stored hash of the same cost as a real one', async () => {
    const real = await hashPassword('long enough', { tenantId: 't' });
    expect(rules.NO_PASSWORD).toBe(
      real.replace(/[^$]+\$[^$]+$/, (end) => end.replace(/[^$]/g, 'A')),
    );
  });

  test('with a blank e-mail address or name has none, and so none that is verified', () => {
    const { profile } = rowOf({ email: ' ', emailVerified: true, username: 'sam', name: '' });
    expect(profile).toEqual({ emailVerified: false, username: 'sam', claims: {} });
  });
});

describe('a batch', () => {
  test('gives a row or an error for any value in any field', () => {
    const names =
      'id email emailVerified username name claims disabled password passwordHash groups roles';
    const field = fc.constantFrom(...names.split(' '));
    const holds = fc.property(field, fc.jsonValue({ stringUnit: 'binary' }), (name, value) => {
      const [row] = rules.parseImportBatch([{ username: 'sam', [name]: value }, value]);
      if (!(row instanceof InputError)) expect(JSON.stringify(row)).not.toMatch(/\\u0000|\\ud/);
      else expect([name, 'email']).toContain(row.field.split('.')[0]);
    });
    fc.assert(holds, RUNS);
  });

  test.each([
    [{}, 'users must be a list'],
    [Array(1001).fill({}), 'users must have at most 1000 entries'],
    [Array(51).fill({ password: 'long enough' }), 'users must have at most 50 plain passwords'],
  ])('over a limit is refused as a whole (%#)', (users, message) => {
    expect(() => rules.parseImportBatch(users)).toThrow(message);
  });
});
