import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { faultOfChosenPassword } from './chosen-password.ts';
import { COMMON_PASSWORDS } from './common-passwords.ts';

const owner = { email: 'Sam.Fields@example.com', username: 'fieldnotes-7' };

test.each([
  ['plum-kettle-47', undefined],
  ['password is not all of it', undefined],
  ['', 'length'],
  ['qwerty', 'length'],
  ['password1', 'common'],
  [' ＰＡＳＳＷＯＲＤ１ ', 'common'],
  ['sam.fields@EXAMPLE.com', 'login'],
  ['sam.fields', 'login'],
  ['FieldNotes-7', 'login'],
])('the fault of "%s" is %s', async (password, fault) => {
  expect(await faultOfChosenPassword(password, owner)).toBe(fault);
});

test('a common password is refused in any case', async () => {
  const listed = [...COMMON_PASSWORDS].filter((password) => password.length >= 8);
  const property = fc.asyncProperty(fc.nat(listed.length - 1), fc.nat(), async (index, bits) => {
    const typed = listed[index].replace(/[a-z]/g, (letter, at) =>
      (bits >> at) & 1 ? letter.toUpperCase() : letter,
    );
    expect(await faultOfChosenPassword(typed, {})).toBe('common');
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});
