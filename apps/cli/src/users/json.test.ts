import { expect, test } from '@jest/globals';
import { jsonLines, read } from './test-helpers/read.ts';

const USERS = [
  { id: '1', email: 'a@example.com', claims: { team: { size: 3 } }, groups: ['a, b'] },
  { id: '2', username: 'b', disabled: true },
];
const pretty = (value) => JSON.stringify(value, null, 2);

test.each([
  ['a list', pretty(USERS)],
  ['a list on one line', JSON.stringify(USERS)],
  [
    'a list with a user on each line',
    `[\n${USERS.map((each) => JSON.stringify(each)).join(',\n')}\n]`,
  ],
  ['an object with users', pretty({ about: { users: [1] }, users: USERS, total: 2 })],
  ['objects one after another', USERS.map(pretty).join('\n')],
  ['JSON Lines', jsonLines(...USERS)],
  [
    'JSON Lines from Windows',
    Buffer.from(`\uFEFF${jsonLines(...USERS).replaceAll('\n', '\r\n\r\n')}`, 'utf16le'),
  ],
  [
    'other spellings',
    jsonLines({ ...USERS[0], name: '', roles: null }, { ID: 2, login: ' b\n', active: 'no' }),
  ],
])('%s gives the same users', async (_, content) => {
  const { users, problems } = await read(content);
  expect({ users, problems }).toEqual({ users: USERS, problems: [] });
});

const BAD_USERS = [
  ['{"id":123456789012345678}', 'id is a number that JSON does not keep exactly'],
  ['{"disabled":true,"disabled":false}', 'the field "disabled" is there twice'],
  ['{"claims":{"__proto__":{}}}', 'no field may be named __proto__'],
  [`{"claims":${'['.repeat(30)}${']'.repeat(30)}}`, 'nested over 20 deep'],
  [`{"name":"${'a'.repeat(140_000)}"}`, 'longer than 131,072'],
  ['{"email":{}, "name":["a"]}', 'name must be text'],
  ['{"email":"a@x.org","users":[]}', 'cannot hold a list of users'],
].map(([json, message]) => [message, json]);

test.each([...BAD_USERS, ['it is no object', '"a"']])('in a list, %s', async (message, json) => {
  const { users, problems } = await read(`[{"username":"a"},\n\n${json},\n{"username":"b"}]`);
  expect(users).toEqual([{ username: 'a' }, { username: 'b' }]);
  expect(problems).toEqual([expect.stringMatching(`^1:3: .*${message}`)]);
});

test.each([
  ...BAD_USERS,
  ['not a whole JSON object', '{"password":"a-secret'],
  ['not valid JSON', '{"password":a-secret-of-some-length}'],
])('in JSON Lines, %s', async (message, json) => {
  const { users, problems } = await read(`{"username":"a"}\n\n${json}\n{"username":"b"}`);
  expect(users).toEqual([{ username: 'a' }, { username: 'b' }]);
  expect(problems).toEqual([expect.stringMatching(`^1:3: .*${message}`)]);
  expect(problems[0]).not.toContain('secret');
});

test('a broken first line of JSON Lines costs no other', async () => {
  const { users, problems } = await read('{"username":\n{"username":"b"}\n');
  expect([users, problems]).toEqual([[{ username: 'b' }], ['1:1: it is not a whole JSON object']]);
});

test('users who share a line are told apart by their number', async () => {
  const { problems } = await read('[{"username":"a"},{"username":"b"},{"username":"a"}]');
  expect(problems).toEqual(['1:1 (user 3): username is already used at 1:1']);
});

test.each([
  ['[{"username":"a"},\n{"username":"b"', '1:2: the file ends in the middle of its JSON'],
  ['[{"username":"a"}', '1:1: the file ends in the middle of its JSON'],
  ['[{"username":"a"}\n{"username":"b"}]', "1:2: it is not valid JSON: expected ','"],
])('a broken document gives the users before the mistake (%#)', async (content, message) => {
  const { users, problems } = await read(content);
  expect(users).toEqual([{ username: 'a' }]);
  expect(problems).toEqual([`${message}. The rest of the file was not read`]);
});

test.each([
  ['// users\n[\n{"username":"a"}]', '1:1: it is not valid JSON: expected a value'],
  ['[\n{"username":"a",}]', "1:2: it is not valid JSON: unexpected token '}'"],
])('what JSON does not allow is named (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
