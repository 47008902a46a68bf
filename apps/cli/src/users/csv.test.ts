import { describe, expect, test } from '@jest/globals';
import { gzipSync } from 'node:zlib';
import { read, readAll } from './test-helpers/read.ts';

const CLEAN = `id,email,name,emailVerified,disabled,groups
007,zoe@example.com,"Šmith, Zoë",true,false,staff|sales
8,bo@example.com,Bo,false,true,
`;
const USERS = [
  {
    id: '007',
    email: 'zoe@example.com',
    name: 'Šmith, Zoë',
    emailVerified: true,
    disabled: false,
    groups: ['staff', 'sales'],
  },
  { id: '8', email: 'bo@example.com', name: 'Bo', emailVerified: false, disabled: true },
];
const delimited = (delimiter) => CLEAN.replace(/,(?! )/g, delimiter);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);
const windows1252 = Buffer.from(CLEAN.replace('Š', '\x8a'), 'latin1');
const HASH = `$2b$10$${'a'.repeat(53)}`;

test.each(
  [
    ['as it is', CLEAN],
    ['with a byte-order mark', `\uFEFF${CLEAN}`],
    ['in UTF-16 with tabs', utf16(`\uFEFF${delimited('\t')}`)],
    ['in big-endian UTF-16 with no mark', utf16(CLEAN).swap16()],
    ['in UTF-32', utf32(`\uFEFF${CLEAN}`)],
    ['in a code page that is named', windows1252, { encoding: 'cp1252' }],
    ['gzipped', gzipSync(CLEAN)],
    ['with semicolons', delimited(';')],
    ['with sep=', `sep=^\n${delimited('^')}`],
    ['with CRLF and Ctrl-Z', `${CLEAN.replaceAll('\n', '\r\n')}\x1a`],
    ['with CR', CLEAN.replaceAll('\n', '\r')],
    ['under a title', `All users,,,,,\nEmail,it@example.com\n\n${CLEAN}`],
    ['with empty rows', CLEAN.replaceAll('\n', '\n,,,,,\n  \n')],
    ['with spaces and line ends', delimited(' , ').replace('Bo', '" Bo\r\n"')],
    ['with a delimiter after each row', CLEAN.replace(/(?<!groups)\n/g, ',\n')],
    ['with its header again', CLEAN.replace('8,', `${CLEAN.split('\n')[0]}\n8,`)],
    ['with an id that Excel keeps as text', CLEAN.replace('007', '"=""007"""')],
    ['with other booleans', CLEAN.replace('true,false', '1,No').replace('false,true', 'FALSE,yes')],
    [
      'with other names',
      CLEAN.replace(/.*/, 'User ID,E-Mail Address,Full_Name,EMAIL VERIFIED,Blocked,Group'),
    ],
    [
      'with enabled',
      CLEAN.replace('disabled', 'enabled')
        .replace('true,false', '1,1')
        .replace('false,true', '0,0'),
    ],
    [
      'with a status',
      CLEAN.replace('disabled', 'Status')
        .replace('true,false', '1,Active')
        .replace('false,true', '0,Suspended'),
    ],
    [
      'with names that are mapped',
      CLEAN.replace('email,', 'Correo,'),
      { column: ['correo=email'] },
    ],
    ['with Account Disabled', CLEAN.replace('disabled', 'Account Disabled')],
    ['with a list in JSON', CLEAN.replace('staff|sales', '"[""staff"", ""sales""]"')],
    ['with NULL', CLEAN.replace(/,\n$/, ',NULL\n')],
  ].map(([name, content, options = {}]) => [name, content, options]),
)('a table reads the same %s', async (_, content, options) => {
  expect(await read(content, options)).toMatchObject({ users: USERS, problems: [] });
});

test('letters and line ends that straddle two chunks are whole', async () => {
  const rows = Array.from(
    { length: 4000 },
    (_, index) => `u${index},${'密'.repeat(index % 23)}x\r\n`,
  );
  const { users, problems } = await read(`username,name\r\n${rows.join('')}last\r\n`);
  expect(users.map(({ username, name }) => `${username},${name}\r\n`)).toEqual(rows);
  expect(problems).toEqual([expect.stringMatching(/^1:4002: the row has 1 cell,/)]);
});

test('what is left out or changed is noted', async () => {
  const csv =
    'Staff list\nemail,First name,Surname,Shoe,claims.team,note,password\na@x.org,A,B,9,red,hi, a long one \n';
  const { users, notes } = await read(csv, { ignore: ['Note'] });
  const claims = { given_name: 'A', family_name: 'B', team: 'red' };
  expect(users).toEqual([{ email: 'a@x.org', name: 'A B', claims, password: 'a long one' }]);
  expect(notes).toMatch(
    /unknown columns.*: Shoe \(1\)\n.*--ignore: note \(1\)\nLines skipped.*: 1\nPasswords that lost/,
  );
});

test('quotes keep the spaces of a password, and a quote within a cell is text', async () => {
  const { users } = await read(`username,password,name\na," two words ",'t Hooft\nb,pa"ss"word,\n`);
  expect(users).toEqual([
    { username: 'a', password: ' two words ', name: "'t Hooft" },
    { username: 'b', password: 'pa"ss"word' },
  ]);
});

describe('a bad row is named, and the next is read', () => {
  test.each([
    ['id', '1.23E+17', '1', /id is 1.23E\+17, a number that a spreadsheet/],
    ['id', '"1,042"', '1', /id is 1,042, a number/],
    ['name', '#NAME?', 'x', /name is #NAME\?, a spreadsheet's error/],
    ['password', '1.23E+17', 'long enough', /password is a number/],
    ['password', HASH, 'long enough', /--column "password=passwordHash"/],
    ['password', 'ab12'.repeat(8), 'long enough', /looks like a hash/],
    ['password', `pbkdf2_sha256$1000$${'a'.repeat(30)}`, 'long enough', /looks like a hash/],
    ['disabled', 'maybe', '', /disabled is "maybe", which is neither true nor false/],
    ['disabled', 'a-password', '', /: disabled is neither/],
    ['enabled', '', '1', /enabled is empty/],
    ['status', '1', 'active', /--column "status=enabled"/],
    ['verified', 'yes', '', /verified is unclear/],
    ['deleted_at', '2025-03-01', '', /deleted_at is unclear/],
    ['banned_until', '2099-01-01', '', /banned_until is unclear/],
    ['Locked At', '2025-03-01', 'NULL', /Locked At is unclear/],
    ['enabled,disabled', '1,1', '1,0', /enabled and disabled disagree/],
    ['groups', '"CN=admins,OU=old"', 'a', /--list-separator/],
    ['groups', '"a;b, c"', 'a', /--list-separator/],
    ['claims', '{a}', '', /claims is not valid JSON/],
    ['name,groups', 'Doe, Jane,', 'x,y', /has 4 cells, and the header has 3/],
    ['name,groups', 'x', 'x,y', /has 2 cells, and the header has 3/],
    ['name', '"A "B" C"', 'x', /a quote is not closed, or is not doubled/],
    ['name', '"A\nlost,"B"', 'x', /Lines 2 to 3 are left out/],
  ])('%s: %j', async (columns, bad, good, message) => {
    const { users, problems } = await read(`username,${columns}\na,${bad}\nb,${good}\n`);
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).toMatch(/^1:2: /);
    expect(users.map(({ username }) => username)).toEqual(['b']);
  });
});

test.each([
  ['password', HASH, { column: ['password=passwordHash'] }, { passwordHash: HASH }],
  ['password', HASH, { column: ['password=plainPassword'] }, { password: HASH }],
  ['status', '1', { column: ['status=enabled'] }, { disabled: false }],
  ['groups', '"a;b, c"', { listSeparator: ';' }, { groups: ['a', 'b, c'] }],
  ['verified', 'yes', { ignore: ['verified'] }, {}],
])('an option settles %s (%#)', async (column, cell, options, fields) => {
  const { users } = await read(`username,${column}\na,${cell}\n`, options);
  expect(users).toEqual([{ username: 'a', ...fields }]);
});

test('a quote that is never closed ends the file, so that no text passes for a row', async () => {
  const { users, problems } = await read('username,name\na,"A\nB"\nb,"B\nadmin,x\n');
  expect(users.map(({ username }) => username)).toEqual(['a']);
  expect(problems).toEqual(['1:4: a quote is not closed. The rest of the file was not read']);
});

test.each([
  [windows1252, {}, /^2:2: the byte 0x8A is not valid UTF-8.*--encoding windows-1252/],
  ['a@example.com,a-password\n', {}, /^2:1: no header names a column email(?!.*a-password)/],
  ['id,uid,email\n', {}, /^2:1: the columns "id" and "uid" are both id.*--ignore "uid"/],
  ['PK\x03\x04 and so on', {}, /^2: it is a workbook/],
  [gzipSync(CLEAN).subarray(0, 12), {}, /^2: it cannot be read: unexpected end of file/],
  [`email\n${'a'.repeat(200_000)}`, {}, /^2:2: the row is longer than/],
  [CLEAN, { encoding: 'latin1' }, /^2: it is UTF-8/],
  [CLEAN, { encoding: 'klingon' }, /--encoding klingon is unknown/],
  [CLEAN, { column: ['a=b'] }, /--column a=b must be/],
])(
  'a mistake at the start of any file stops the import before it begins (%#)',
  async (content, options, message) => {
    await expect(readAll(['email\na@example.com\n', content], options)).rejects.toThrow(message);
  },
);

test('a repeated id or login names the first, in any file and any case', async () => {
  const first = 'id,email,username\n1,a@x.org,a@x.org\n';
  const second = 'id,email,username\n1,b@x.org,\n2,A@X.org,\n3,c@x.org,A@x.org\n4,b@x.org,\n';
  const { users, problems } = await readAll([first, second]);
  expect(users.map(({ id }) => id)).toEqual(['1', '4']);
  expect(problems).toEqual([
    '2:2: id is already used at 1:2',
    '2:3: email is already used at 1:2',
    '2:4: username is already used at 1:2',
  ]);
});

test('two spellings that the server takes for one group are noted', async () => {
  const { notes } = await read('username,groups\na,Admins\nb,admins\nc,Admins\n');
  expect(notes).toContain('only in case or spacing: admins (1)');
});
