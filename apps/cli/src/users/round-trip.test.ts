import { batchesOf } from '@grantlog/user-files';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { exportText } from './export-text.ts';
import { read } from './test-helpers/read.ts';

const RUNS = { seed: 16, numRuns: 150 };
const AWKWARD = `' " , ; | = + - @ ＝ [ ] { } \\ \\N NULL #N/A 1.5E+17 1,042 007 auth0| email sep= ="1" ["`;
const piece = fc.oneof(
  fc.constantFrom(' ', ...AWKWARD.split(' ')),
  fc.string({ unit: 'grapheme', maxLength: 2 }),
);
// What the server stores: a line that is trimmed.
const line = fc
  .array(piece, { minLength: 1, maxLength: 3 })
  .map((all) => all.join('').trim())
  .filter(Boolean);
const names = fc.array(line, { minLength: 1, maxLength: 3 });
const anyText = fc.string({ unit: 'binary' }).filter((text) => !text.includes('\0'));
const user = fc.record(
  {
    id: line,
    email: line,
    emailVerified: fc.boolean(),
    username: line,
    name: line,
    disabled: fc.boolean(),
    groups: names,
    roles: names,
    claims: fc.dictionary(line, fc.oneof(anyText, names, fc.integer(), fc.boolean()), {
      minKeys: 1,
    }),
    passwordHash: line,
  },
  { requiredKeys: ['id', 'disabled'] },
);
const distinct = (texts) =>
  new Set(texts.map((text) => text.normalize('NFKC').trim().toLowerCase())).size === texts.length;
const users = fc
  .array(user, { minLength: 1, maxLength: 4 })
  .filter((all) =>
    distinct(all.flatMap(({ id, email, username }) => [id, email, username].filter(Boolean))),
  );

const exported = async (all, format) =>
  (await Array.fromAsync(exportText([all.slice(0, 1), all.slice(1)], format, true))).join('');

test.each(['csv', 'json', 'jsonl'])('an export in %s is imported as the same users', (format) =>
  fc.assert(
    fc.asyncProperty(users, async (all) => {
      const found = await read(await exported(all, format));
      expect([found.problems, found.users]).toEqual([[], all]);
    }),
    RUNS,
  ),
);

test.each(['csv', 'json', 'jsonl'])(
  'an export of no users in %s has no bad row',
  async (format) => {
    expect(await read(await exported([], format))).toMatchObject({ users: [], problems: [] });
  },
);

test('no cell of an export starts a formula', () =>
  fc.assert(
    fc.asyncProperty(users, async (all) => {
      const cells = parse(await exported(all, 'csv')).flat();
      expect(cells.filter((cell) => /^[\s=+\-@＝]/.test(cell))).toEqual([]);
    }),
    RUNS,
  ));

test('any text gives users or problems with their places, and never a crash', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('email,name\n', '[{"email":', '{"email":"a"}\n', '{"realm":"r","users":[{'),
      fc.array(fc.oneof(piece, fc.constantFrom('\n', '\r', ':', '\0', '"credentials":'))),
      async (start, pieces) => {
        const found = await read(start + pieces.join('')).catch(({ message }) => ({
          problems: [message],
        }));
        expect(found.problems.filter((problem) => !/^1:\d/.test(problem))).toEqual([]);
      },
    ),
    RUNS,
  ));

test.each([
  ['1,000 users', {}, 2001, [1000, 1000, 1]],
  ['50 plain passwords', { password: 'long enough' }, 101, [50, 50, 1]],
  ['a megabyte', { name: '密'.repeat(100_000) }, 4, [3, 1]],
])('a batch holds at most %s', async (_, user, count, sizes) => {
  const batches = await Array.fromAsync(batchesOf(Array(count).fill({ user }), 1000));
  expect(batches.map(({ length }) => length)).toEqual(sizes);
});
