import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { parseConfigurationFile } from './file.ts';
import { escapeVariables } from './variables.ts';

const SET = { ID: 'shop', N: '900', YES: 'true', EMPTY: '', GRANTLOG_API_KEY: 'key' };
const read = (text, environment = SET) =>
  parseConfigurationFile('f', Buffer.from(text), environment).content;

test.each([
  ['id: ${ID}', { id: 'shop' }],
  [
    'a: { id: ${ID}, b: [https://${ID}.test/${N}] }',
    { a: { id: 'shop', b: ['https://shop.test/900'] } },
  ],
  ['{"id":"${ID}${EMPTY}"}', { id: 'shop' }],
  ['id: ${N}\nname: ${YES}', { id: '900', name: 'true' }],
  ['{"codeSeconds":"${N}","disabled":"${YES}"}', { codeSeconds: 900, disabled: true }],
  ['maxClients: ${EMPTY}\nfirstParty: ${ID}', { maxClients: '', firstParty: 'shop' }],
  [
    'a: ${UNSET:-https://a.test}\nb: ${EMPTY:-x}\nc: ${ID:-x}',
    { a: 'https://a.test', b: 'x', c: 'shop' },
  ],
  ['a: $${ID}\nb: $$${N}', { a: '${ID}', b: '$900' }],
  ['a: $5, $$, $ID and ${not a name}', { a: '$5, $$, $ID and ${not a name}' }],
  ['${ID}: 1 # ${UNSET}', { '${ID}': 1 }],
  ['a: &x $${ID}\nb: *x', { a: '${ID}', b: '${ID}' }],
])('%j is read as %j', (text, content) => {
  expect(read(text)).toEqual(content);
});

test.each([
  ['clients:\n  - id: ${SHOP_ID}', 'f:2:9: the environment variable SHOP_ID is not set'],
  ['a: [${ID}, ${constructor}]', 'f:1:12: the environment variable constructor is not set'],
  ['name: ${GRANTLOG_API_KEY}', 'f:1:7: GRANTLOG_API_KEY is a key'],
])('%j is refused with the name and the place', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('with no environment the text stays as it is', () => {
  const { content } = parseConfigurationFile('f', Buffer.from('a: [${ID}, $${ID}]'));
  expect(content).toEqual({ a: ['${ID}', '$${ID}'] });
});

const PIECES = [
  '$',
  '{',
  '}',
  'ID',
  '${ID}',
  ':-',
  ': ',
  '\n',
  '"',
  "'",
  ' #',
  ',',
  ']',
  '$&',
  '1',
];
const awkward = fc.array(fc.constantFrom(...PIECES)).map((pieces) => pieces.join(''));

test("a variable's value is text, whatever it holds", () => {
  const property = fc.property(awkward, (V) => {
    expect(read('a: ${V}\nb: ["${V}"]', { V })).toEqual({ a: V, b: [V] });
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('what is exported is read back as it was', () => {
  const property = fc.property(awkward, (name) => {
    const escaped = escapeVariables({ name, list: [name] });
    for (const text of [stringify(escaped), JSON.stringify(escaped)]) {
      expect(read(text)).toEqual({ name, list: [name] });
    }
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});
