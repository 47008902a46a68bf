import { expect, test } from '@jest/globals';
import { createNotes, parseColumns, plainEntries } from './index.ts';

async function read(content) {
  const options = { columns: parseColumns([], []), note: createNotes().note };
  const entries = [];
  for await (const entry of plainEntries(new Blob([content]), options)) entries.push(entry);
  return entries;
}

const CSV = '\uFEFFE-mail; Name ;Email verified\r\n a@example.com ;"Zoë; A";TRUE\r\n';
const USER = { email: 'a@example.com', name: 'Zoë; A', emailVerified: true };

test.each([
  ["a spreadsheet's CSV", CSV],
  ['UTF-16', Buffer.from(CSV, 'utf16le')],
  ['a JSON list', `[\n${JSON.stringify(USER)}]`],
  ['JSON Lines', `\n${JSON.stringify(USER)}\n`],
])('%s is read', async (_, content) => {
  expect(await read(content)).toEqual([{ place: 'line 2', user: USER, foreign: false }]);
});

test('a bad or repeated row has its line, and costs no other', async () => {
  const entries = await read('email,disabled\na@x.test,maybe\nb@x.test,1\nB@x.test,no\n');
  expect(entries).toMatchObject([
    { place: 'line 2', problem: expect.stringContaining('neither true nor false') },
    { place: 'line 3', user: { disabled: true } },
    { place: 'line 4', problem: 'email is already used at line 3' },
  ]);
});

test.each([
  ['{"realm":"r","users":[{"username":"a"}]}', 'grantlog users import'],
  ['{"user_id":"auth0|1","email":"a@x.test"}', 'grantlog users import'],
  ["user_id,email\n'auth0|1,'a@x.test", 'grantlog users import'],
  ['{"users":[{"localId":"1"}]}', 'grantlog users import'],
  ['PK\x03\x04', 'Save it as CSV'],
  [Buffer.from('1f8b08', 'hex'), 'Unpack it'],
  [Buffer.from('email,name\na@x.test,Zoë\n', 'latin1'), 'not valid UTF-8'],
])('%s is refused whole', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
