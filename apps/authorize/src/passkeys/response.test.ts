import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseAssertion, parseAttestation } from './response.ts';

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const RESPONSE = {
  clientDataJSON: encode({ challenge: 'AAAA' }),
  authenticatorData: 'AAAA',
  signature: 'AAAA',
  attestationObject: 'AAAA',
};
const sent = (response, more) =>
  JSON.stringify({
    id: 'AAAA',
    type: 'public-key',
    response: { ...RESPONSE, ...response },
    ...more,
  });

test.each([undefined, null, ''])('the user handle %p counts as none', (userHandle) => {
  expect(parseAssertion(sent({ userHandle })).response.userHandle).toBeUndefined();
});

test.each([
  ['no JSON', '{'],
  ['an id that is too long', sent({}, { id: 'A'.repeat(1368) })],
  ['another type', sent({}, { type: 'password' })],
  ['a top origin', sent({ clientDataJSON: encode({ challenge: 'AAAA', topOrigin: 'null' }) })],
  ['over 16 KB', sent({ padding: 'x'.repeat(16_384) })],
])('%s is refused', (_, text) => {
  expect([parseAssertion(text), parseAttestation(text)]).toEqual([undefined, undefined]);
});

test('whatever a member holds, the result is nothing or has the challenge', () => {
  const names = fc.constantFrom(...Object.keys(RESPONSE), 'userHandle', 'transports');
  const values = fc.oneof(fc.jsonValue(), fc.jsonValue().map(encode));
  const property = fc.property(names, values, (name, value) => {
    for (const parse of [parseAssertion, parseAttestation]) {
      expect([undefined, 'AAAA']).toContain(parse(sent({ [name]: value }))?.challenge);
    }
  });
  fc.assert(property, { seed: 1 });
});
