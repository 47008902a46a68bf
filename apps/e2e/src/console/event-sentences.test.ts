import { catalogue, expandTypePattern, subjectsOf } from '@grantlog/events';
import { expect, test } from '@jest/globals';
import { exampleOf } from '../../../../infra/scripts/events/examples.ts';
import { KINDS, typesOf } from '../../../console/src/screens/audit/kinds.ts';
import { sentenceOf } from '../../../console/src/screens/audit/sentences/sentence-of.ts';

const TYPES = Object.keys(catalogue);
const SUMMARY = 'The summary from the server';

function told(cloudEvent) {
  const { userId, clientId } = subjectsOf(cloudEvent);
  return sentenceOf({ type: cloudEvent.type, summary: SUMMARY, userId, clientId, cloudEvent })
    .map((part) => (typeof part === 'string' ? part : `<${part.kind}>`))
    .join('');
}

const changed = (type, data) => {
  const example = exampleOf(`grantlog.${type}.v1`);
  return { ...example, data: { ...example.data, ...data } };
};

test.each(TYPES)('%s has a sentence, with and without its optional fields', (type) => {
  const example = exampleOf(type);
  const { shape } = catalogue[type].data;
  const required = Object.entries(example.data).filter(
    ([name]) => !shape[name].safeParse(undefined).success,
  );
  for (const data of [example.data, Object.fromEntries(required)]) {
    const sentence = told({ ...example, data });
    expect(sentence).toMatch(/^[A-Z<].*[^ .]\.$/);
    expect(sentence).not.toMatch(/undefined|null|NaN|\[object|_| {2}/);
  }
});

test.each([
  ['signin.failed', {}, '<user> failed to sign in to <client>: the password was wrong.'],
  [
    'signin.failed',
    { userId: undefined, clientId: undefined, reason: 'a_later_reason' },
    'Someone failed to sign in: a later reason.',
  ],
  [
    'session.started',
    { session: { userId: 'u', proofs: [{ method: 'password' }, { method: 'totp' }] } },
    '<user> signed in with a password and an authenticator app.',
  ],
  [
    'role.assigned',
    { roleIds: [...'abcdefg'] },
    '<user> was given the roles <role>, <role>, <role>, <role> and 3 more.',
  ],
])('%s tells its data', (type, data, sentence) => {
  expect(told(changed(type, data))).toBe(sentence);
});

test('a later type, version or shape is told by its summary', () => {
  const example = changed('role.assigned', {});
  expect(told({ ...example, type: 'grantlog.scim.synced.v1' })).toBe(SUMMARY);
  expect(told({ ...example, type: 'grantlog.role.assigned.v2' })).toBe(SUMMARY);
  expect(told(changed('role.assigned', { roleIds: 7 }))).toBe(SUMMARY);
});

test('every type is of a kind, and every kind names only types that exist', () => {
  const patterns = [...KINDS.keys()].flatMap(typesOf).map(expandTypePattern);
  const matches = (pattern, type) => type.startsWith(pattern.replace('*', ''));
  expect(TYPES.filter((type) => !patterns.some((each) => matches(each, type)))).toEqual([]);
  expect(patterns.filter((each) => !TYPES.some((type) => matches(each, type)))).toEqual([]);
});
