import { expect, test } from '@jest/globals';
import { english } from '../language/english.ts';
import { defaultName } from './default-name.ts';

const FIREFOX = { aaguid: '', transports: ['internal'], userAgent: 'Windows Firefox/140.0' };

test.each([
  ['1Password', { aaguid: 'bada5566-a7aa-401f-bd96-45619a55120d' }, []],
  ['Security key', { transports: ['nfc', 'usb'] }, []],
  ['Firefox · Windows', {}, ['Security key']],
  ['Passkey 3', { userAgent: undefined }, ['Passkey', 'Passkey 2']],
])('a passkey is called %s', (name, origin, taken) => {
  expect(defaultName(english, { ...FIREFOX, ...origin }, taken)).toBe(name);
});
