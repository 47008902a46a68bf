import { expect, test } from '@jest/globals';
import { getNamedType, getNullableType, isListType, isObjectType, parse } from 'graphql';
import { schema } from '../schema/schema.ts';
import { checkCost } from './cost.ts';

const check = (query) => () => checkCost({ schema, document: parse(query) });
const aliases = (length, field) => Array.from({ length }, (_, n) => `a${n}: ${field}`).join(' ');
const names = (length) => 'name '.repeat(length);
const STORY = 'explainToken(token: "t") { active reason events { id type time data } }';
const APPLY = 'applyConfiguration(input: { configuration: {}, dryRun: true }) { steps { id } }';

test.each([
  ['query', 30, 'configuration'],
  ['query', 5, 'configuration'],
  ['query', 100, 'clients(search: "a") { nodes { id } }'],
  ['query', 5, 'exportUsers(first: 1000) { users }'],
  ['query', 30, 'explainToken(token: "t") { events { id type time data cursor clientId userId } }'],
  ['query', 2, 'roles(first: 1000) { nodes { permissions { scope resource __typename } } }'],
  ['query', 10, 'sessions(first: 1000) { nodes { clientIds } }'],
  ['mutation', 5, APPLY],
  ['mutation', 5, 'importUserBatch(input: { users: [] }) { created }'],
  ['mutation', 13, 'rotateSigningKeys { __typename }'],
  ['mutation', 13, 'createTenant(input: { slug: "a", name: "A" }) { apiKey }'],
])('a %s with %i of %s is refused', (kind, count, field) => {
  expect(check(`${kind} { ${aliases(count, field)} }`)).toThrow('over the limit of 50000');
});

test.each([
  `{ configuration tenant { id } clients(first: 1000) { nodes { ${names(30)} } } }`,
  `{ ${aliases(20, STORY)} }`,
  `{ ${aliases(100, 'clients { nodes { id } }')} }`,
  `{ ${aliases(30, 'explainToken(token: "t") { active reason }')} }`,
  `{ ${aliases(30, 'auditEvents { nodes { id type time data } }')} }`,
  `{ ${aliases(30, 'consents(userId: "u") { nodes { clientId scopes } }')} }`,
  `{ tenants(first: 1000) { nodes { ${names(30)} scopes { name description } } } }`,
  '{ logoutDeliveries(first: 1000) { nodes { id attempts { time durationMs httpStatus error } } } }',
  `mutation { ${aliases(2, APPLY)} }`,
  `mutation { ${aliases(24, 'revokeTenantTokens { __typename }')} }`,
])('an ordinary operation passes: %#', (query) => {
  expect(check(query)).not.toThrow();
});

const fields = Object.values(schema.getTypeMap())
  .filter((type) => isObjectType(type) && !/^__|Connection$/.test(type.name))
  .flatMap((type) => Object.values(type.getFields()).map((field) => ({ ...field, of: type.name })));
const lacking = (extension, isMeant) =>
  fields
    .filter((field) => isMeant(field) && !(field.extensions[extension] > 0))
    .map(({ of, name }) => `${of}.${name}`);

test('every list of objects that is not paged states its listSize', () => {
  const isObjectList = ({ type }) =>
    isListType(getNullableType(type)) && isObjectType(getNamedType(type));
  expect(lacking('listSize', isObjectList)).toEqual([]);
});

test('every query that gives a document, searches, or pages in its own way states its cost', () => {
  const isUnbounded = ({ of, type, args }) => {
    const { name } = getNamedType(type);
    const takes = (pattern) => args.some((arg) => pattern.test(arg.name));
    const ownPages = takes(/^first$/) && !name.endsWith('Connection');
    return of === 'Query' && (name === 'JSON' || takes(/^(search|filter)$/) || ownPages);
  };
  const withoutSearchCost = lacking('searchCost', isUnbounded);
  expect(lacking('cost', isUnbounded).filter((it) => withoutSearchCost.includes(it))).toEqual([]);
});
