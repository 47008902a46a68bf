import { setImmediate as nextTick } from 'node:timers/promises';
import { expect, jest, test } from '@jest/globals';
import { schema } from '../schema/schema.ts';
import { createOperationTurns, MAX_UNDER_WAY } from './turns.ts';
import { createGraphqlServer } from './yoga.ts';

const yoga = createGraphqlServer(schema, { warn: jest.fn(), error: jest.fn() });
const CLIENTS = '{ clients { nodes { id } } }';
const NEW_USER = 'mutation { createUser(input: { username: "ada" }) { __typename } }';

async function until(condition) {
  while (!condition()) await nextTick();
}

/** A server with two slots for each tenant, whose directory hangs for `busy` tenants until `go`. */
function setUp() {
  const takeTurn = createOperationTurns(6);
  const { promise: gate, resolve: go } = Promise.withResolvers();
  const asked = [];
  const answering = (value) => async (tenantId) => {
    asked.push(tenantId);
    if (tenantId.startsWith('busy')) await gate;
    return value;
  };
  const directory = { clients: { list: answering([]) }, users: { create: answering({ id: 'u' }) } };
  const send = (id, query = CLIENTS, signal = new AbortController().signal) =>
    takeTurn({ share: id, lane: 'key', account: id }, signal, async (turn) => {
      const principal = { role: 'admin', keyId: 'key', tenant: { id, addressLogging: 'off' } };
      const context = { principal, turn, caller: { ip: '127.0.0.1' }, platform: { directory } };
      const headers = { 'content-type': 'application/graphql' };
      const request = { method: 'POST', headers, body: query };
      return (await yoga.fetch('http://localhost/graphql', request, context)).json();
    });
  const many = (length, ...request) => Array.from({ length }, () => send(...request));
  return { asked, go, send, many };
}

test('a tenant past its share is refused, while another is served', async () => {
  const { asked, go, send, many } = setUp();
  const held = many(MAX_UNDER_WAY, 'busy');
  await expect(send('busy')).rejects.toMatchObject({
    extensions: { code: 'RATE_LIMITED', http: { status: 429, headers: { 'retry-after': '1' } } },
  });
  await until(() => asked.length === 2);
  expect((await send('quiet')).errors).toBeUndefined();
  expect(asked).toEqual(['busy', 'busy', 'quiet']);
  go();
  expect((await Promise.all(held)).filter(({ errors }) => errors)).toEqual([]);
  expect((await send('busy')).errors).toBeUndefined();
});

test('tenants that hold every slot do not hold up one that has none', async () => {
  const { asked, go, send, many } = setUp();
  const held = ['busy1', 'busy2', 'busy3'].flatMap((id) => many(5, id));
  await until(() => asked.length === 6);
  expect((await send('quiet')).errors).toBeUndefined();
  expect(asked).toHaveLength(7);
  go();
  await Promise.all(held);
});

test('the aliases of one operation reach the store one at a time', async () => {
  const { asked, go, send } = setUp();
  const held = send('busy', '{ a: clients { nodes { id } } b: clients { nodes { id } } }');
  await until(() => asked.length > 0);
  await send('quiet');
  expect(asked).toEqual(['busy', 'quiet']);
  go();
  expect(Object.keys((await held).data)).toEqual(['a', 'b']);
});

test('operations that wait for a password hash hold no slot', async () => {
  const { asked, go, send, many } = setUp();
  const held = many(10, 'busy', NEW_USER);
  await until(() => asked.length === 10);
  expect((await send('busy', '{ __typename }')).data).toEqual({ __typename: 'Query' });
  go();
  expect((await Promise.all(held)).filter(({ errors }) => errors)).toEqual([]);
});

test('an operation whose caller hung up while it waited is never run', async () => {
  const { asked, go, send, many } = setUp();
  const held = many(2, 'busy');
  const caller = new AbortController();
  const dropped = send('busy', CLIENTS, caller.signal);
  caller.abort();
  go();
  await expect(dropped).rejects.toThrow('hung up');
  await Promise.all(held);
  expect(asked).toHaveLength(2);
});

test('an operation that ends while it stands aside leaves its slot free', async () => {
  const takeTurn = createOperationTurns(2);
  const run = (operation) =>
    takeTurn({ share: 'a', lane: 'key', account: 'a' }, new AbortController().signal, operation);
  const { promise, resolve } = Promise.withResolvers();
  const { late } = await run(async (turn) => ({ late: turn.aside(() => promise) }));
  resolve();
  await late;
  expect(await run(async () => 'served')).toBe('served');
});
