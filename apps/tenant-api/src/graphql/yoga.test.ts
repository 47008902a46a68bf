import { UnavailableError } from '@grantlog/runtime';
import { describe, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { getIntrospectionQuery } from 'graphql';
import { schema } from '../schema/schema.ts';
import { cursorOf, positionOf } from './connection.ts';
import { createGraphqlServer } from './yoga.ts';

const logger = { debug: jest.fn(), info: jest.fn(), warn: jest.fn(), error: jest.fn() };
const yoga = createGraphqlServer(schema, logger);
const admin = (id) => ({ role: 'admin', keyId: 'k', tenant: { id } });
const turn = { aside: (wait) => wait(), inOrder: (work) => work() };

async function run(query, variables?, directory = {}) {
  const response = await yoga.fetch(
    'http://localhost/graphql',
    {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    },
    { principal: admin('one'), caller: { ip: '127.0.0.1' }, platform: { directory }, turn },
  );
  const body = await response.json();
  return { ...body, error: body.errors?.[0], status: response.status, headers: response.headers };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (depth, field) => `${`${field} {`.repeat(depth)} name ${'}'.repeat(depth)}`;
const doubling = times(30, (n) => `fragment f${n} on Query { ...f${n + 1} ...f${n + 1} }`);
const page = 'nodes { id name scopes disabled source createdAt updatedAt type hasSecret }';
const pages = (first) => times(6, (n) => `p${n}: clients(first: ${first}) { ${page} }`);

describe('limits', () => {
  test.each([
    ['depth', `{ ${nested(11, 'tenant')} }`],
    ['depth', `{ a { b { c { d { ...e } } } } } fragment e on E { ${nested(7, 'f')} }`],
    ['depth', `{ __type(name: "Query") { ${nested(21, 'ofType')} } }`],
    ['brackets', `{ client(id: ${'['.repeat(2000)}) }`],
    ['aliases', `{ ${times(31, (n) => `a${n}: __typename`)} }`],
    [
      'aliases',
      `{ ${times(11, (n) => `a${n}: tenant { ...t }`)} } fragment t on Tenant { a: id b: id }`,
    ],
    ['characters', `{ __typename } # ${'a'.repeat(70_000)}`],
    ['tokens', `{ client(id: [${times(5000, () => '1')}]) }`],
    ['selections', `{ ...f0 } ${doubling} fragment f30 on Query { __typename }`],
    ['selections', `{ __typename } ${doubling}`],
    ['selections', '{ ...loop } fragment loop on Query { ...loop }'],
    ['one name', `{ ${times(101, () => '__typename')} }`],
    ['cost', `{ ${pages(1000)} }`],
    ['cost', `query ($n: Int = 1000) { ...all } fragment all on Query { ${pages('$n')} }`],
    ['cost', `{ ${times(6, (n) => `s${n}: __schema { types { name } }`)} }`],
    ['cost', `mutation { ${times(26, (n) => `m${n}: revokeTenantTokens { __typename }`)} }`],
  ])('a query over the limit on %s is refused before it runs', async (limit, query) => {
    const { data, error } = await run(query);
    expect(data).toBeUndefined();
    expect(error.message).toContain(limit);
    expect(error.extensions).toEqual({ code: 'BAD_USER_INPUT', field: 'query' });
  });

  test('a page size in a variable counts towards the cost', async () => {
    const query = `query ($n: Int) { ${pages('$n')} }`;
    const directory = { clients: { list: async () => [] } };
    expect((await run(query, { n: 1000 }, directory)).error.message).toContain('cost');
    expect((await run(query, { n: 100 }, directory)).errors).toBeUndefined();
  });

  test('variables cannot nest without end', async () => {
    const deep = JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`);
    expect((await run('{ __typename }', { deep })).error.extensions.field).toBe('variables');
  });

  test('the fullest introspection query passes', async () => {
    const query = getIntrospectionQuery({
      specifiedByUrl: true,
      directiveIsRepeatable: true,
      schemaDescription: true,
      inputValueDeprecation: true,
      oneOf: true,
    });
    expect((await run(query)).errors).toBeUndefined();
  });
});

describe('errors', () => {
  const failing = (error) => ({ clients: { list: () => Promise.reject(error) } });

  test('an internal error is logged, and the caller learns nothing of it', async () => {
    const err = new Error('relation "clients" does not exist');
    const { errors } = await run('{ clients { nodes { id } } }', {}, failing(err));
    expect(errors).toMatchObject([
      { message: 'Internal error', extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    ]);
    expect(JSON.stringify(errors)).not.toContain('relation');
    expect(logger.error).toHaveBeenCalledWith(expect.objectContaining({ err }), expect.any(String));
  });

  test('each error has one place in the query, and their number is bounded', async () => {
    const { errors } = await run(`{\n  ${times(99, (n) => `missing${n}`)} }`);
    expect(errors).toHaveLength(30);
    expect(errors[0].locations).toEqual([{ line: 2, column: 3 }]);
    const { error } = await run('{ client(id: 1, id: 2, id: 3) { id } }');
    expect(error.locations).toHaveLength(1);
  });

  test('an outage is a 503 with Retry-After', async () => {
    const down = failing(new UnavailableError('Postgres at db.internal is down'));
    const { status, headers, error } = await run('{ clients { nodes { id } } }', {}, down);
    expect([status, headers.get('retry-after')]).toEqual([503, '1']);
    expect(error.extensions.code).toBe('UNAVAILABLE');
    expect(error.message).not.toContain('db.internal');
  });

  const create = 'mutation ($i: CreateClientInput!) { createClient(input: $i) { clientSecret } }';
  const client = { name: 'App', grantTypes: [] };
  test.each([
    ['name', create, { i: { grantTypes: [] } }],
    ['colour', create, { i: { ...client, colour: 'red' } }],
    ['grantTypes.1', create, { i: { ...client, grantTypes: ['PASSWORD', 'MAGIC'] } }],
    ['codeSeconds', create, { i: { ...client, codeSeconds: 2 ** 40 } }],
    ['scopes.0', create, { i: { ...client, scopes: ['a\0'] } }],
    ['jwks.keys', create, { i: { ...client, jwks: { keys: { '\ud800': 1 } } } }],
    ['i', create, {}],
    ['first', '{ clients(first: 1001) { nodes { id } } }', {}],
    ['first', '{ clients(first: -1) { nodes { id } } }', {}],
    ['after', '{ clients(after: "x") { nodes { id } } }', {}],
    [
      'grantTypes.0',
      'mutation { createClient(input: { name: "App", grantTypes: [MAGIC] }) { clientSecret } }',
      {},
    ],
    ['first', '{ clients(first: "ten") { nodes { id } } }', {}],
  ])('a bad %s is named', async (field, query, variables) => {
    expect((await run(query, variables)).error.extensions).toEqual({
      code: 'BAD_USER_INPUT',
      field,
    });
  });
});

test('a nested list makes one query, however many rows it has', async () => {
  const ids = Array.from({ length: 40 }, (_, index) => `client-${index}`);
  const getMany = jest.fn(async (_tenantId, wanted) => wanted.map((id) => ({ id, name: id })));
  const listConsents = async () => ids.map((clientId) => ({ clientId }));
  const query = '{ consents(userId: "u") { nodes { clientId client { name } } } }';
  const { data } = await run(query, {}, { listConsents, clients: { getMany } });
  expect(data.consents.nodes).toHaveLength(40);
  for (const { clientId, client } of data.consents.nodes) expect(client.name).toBe(clientId);
  expect(getMany).toHaveBeenCalledTimes(1);
});

test('a cursor is good in its own list and tenant alone', () => {
  const [one, other] = [{ principal: admin('one') }, { principal: admin('other') }];
  const positions = fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('\0'));
  const property = fc.property(positions, fc.string({ minLength: 1 }), (position, more) => {
    const cursor = cursorOf(one, 'clients', position);
    expect(positionOf(one, 'clients', cursor)).toBe(position);
    expect(() => positionOf(other, 'clients', cursor)).toThrow('not a cursor');
    expect(() => positionOf(one, 'users', cursor)).toThrow('not a cursor');
    expect(() => positionOf(one, 'clients', cursor + more)).toThrow('not a cursor');
  });
  fc.assert(property, { seed: 4 });
});
