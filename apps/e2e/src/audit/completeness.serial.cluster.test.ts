import { randomBytes, randomUUID } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Kafka } from 'cloudevents';
import { Partitioners } from 'kafkajs';
import { exposed } from '../faults/checker/secrets.ts';
import { ROOT, spawnProgram } from '../harness/cli.ts';
import { createTenant, graphql, server, waitFor } from '../harness/index.ts';
import { blocksUnder } from '../manual/test-helpers/sections.ts';
import { accountSecrets } from './test-helpers/account-secrets.ts';
import { mixedRun, toldBy } from './test-helpers/mixed-run.ts';
import {
  ask,
  authorize,
  CLIENT_CREDENTIALS,
  literal,
  mutate,
  refreshing,
} from './test-helpers/scenario.ts';
import { signIn, startEndpoint, tokensFor, WEB_CLIENT } from './test-helpers/scenario.ts';
import {
  kafka,
  kafkaRecords,
  logTexts,
  occurring,
  postgresTexts,
  redisTexts,
  sql,
} from './test-helpers/store-contents.ts';

const unique = () => randomBytes(16).toString('hex');
const person = { name: unique(), username: unique(), mailbox: unique(), claim: unique() };
let tenant, endpoint, run, secrets, records, logged, stores, beforeErasure, accounts;

beforeAll(async () => {
  tenant = await waitFor(createTenant);
  accounts = await accountSecrets();
  endpoint = await startEndpoint(200);
  const input = { url: endpoint.url, types: ['grantlog.user.erased.v1'] };
  const webhook = await mutate(tenant, 'createWebhook', input, 'secret');
  const { name, username, mailbox, claim } = person;
  const users = [
    await tenant.createUser({
      name,
      username,
      email: `${mailbox}@example.com`,
      claims: { claim },
      password: unique(),
    }),
    await tenant.createUser({ password: unique() }),
  ];
  run = await mixedRun(tenant, users);

  // People mistype passwords, and paste secrets into the wrong fields.
  const mistyped = unique();
  const client = await tenant.createClient(WEB_CLIENT);
  await authorize(tenant, client, { ...users[0], password: mistyped }).catch(() => undefined);
  await authorize(tenant, client, { email: users[1].password, password: mistyped }).catch(
    () => undefined,
  );
  await tenant.post('/token', CLIENT_CREDENTIALS, { id: client.secret, secret: client.id });
  const query = `{ explainToken(token: "${run.secrets[5]}") { active } }`;
  await fetch(`${server.url}/graphql?${new URLSearchParams({ query })}`, {
    headers: { authorization: `Bearer ${tenant.apiKey}` },
  });
  secrets = [...run.secrets, ...users.map(({ password }) => password), mistyped, client.secret];
  secrets.push(webhook.secret, tenant.apiKey, server.operatorKey, server.masterKey);

  beforeErasure = (
    await tenant.graphql(`{ user(id: "${users[0].id}") { name username email claims } }`)
  ).data;
  await mutate(tenant, 'eraseUser', { id: users[0].id });
  await waitFor(() => endpoint.events().length > 0, 180_000);
  await ask(tenant, 'auditCursor');

  records = await kafkaRecords();
  const own = records
    .filter(({ key }) => key.startsWith(`${tenant.id}/`))
    .map(({ value }) => JSON.parse(value));
  logged = [...new Map(own.map((event) => [event.id, event])).values()];
  stores = {
    kafka: records.map(({ key, value, headers }) =>
      [key, value, ...Object.values(headers)].join(' '),
    ),
    redis: await redisTexts(),
    postgres: await postgresTexts(),
    logs: await logTexts(),
  };
}, 600_000);

afterAll(() => endpoint?.close());

test('after 10,000 operations, what clients were told matches Kafka one for one', () => {
  expect(run.operations).toBe(10_000);
  expect(toldBy(logged, run.failed).sort()).toEqual(run.told.toSorted());
});

test('the audit index holds each of those events once, unchanged', async () => {
  const indexed = [];
  let after = null;
  for (let more = true; more;) {
    const page = `auditEvents(first: 1000, after: ${literal(after)})`;
    const { nodes, pageInfo } = await ask(
      tenant,
      `${page} { nodes { cloudEvent } pageInfo { endCursor hasNextPage } }`,
    );
    indexed.push(...nodes.map(({ cloudEvent }) => cloudEvent));
    ({ endCursor: after, hasNextPage: more } = pageInfo);
  }
  const texts = (events) => events.map((event) => JSON.stringify(event)).sort();
  expect(texts(indexed)).toEqual(texts(logged));
});

test('the CloudEvents SDK accepts every record, by its Kafka binding', () => {
  const own = records.filter(({ key }) => key.startsWith(`${tenant.id}/`));
  const ids = own.flatMap(({ key, value, headers }) => {
    const type = String(headers['content-type']);
    const event = Kafka.toEvent({ key, value, body: value, headers: { 'content-type': type } });
    return event.validate() ? event.id : [];
  });
  expect([...new Set(ids)]).toEqual(logged.map(({ id }) => id));
});

test.each(['kafka', 'redis', 'postgres', 'logs'])(
  'no token, code, secret, password or detail of the erased user is in %s',
  (store) => {
    const personal = Object.values(person);
    expect(occurring(personal, [JSON.stringify(beforeErasure)])).toHaveLength(personal.length);
    // The search does find what a store is meant to hold.
    const hash = run.told.findLast((line) => line.startsWith('token.issued')).split(' ')[1];
    const expected = store === 'logs' ? [] : [hash];
    expect(stores[store].join('').length).toBeGreaterThan(0);
    expect(occurring([...secrets, ...personal, ...expected], stores[store])).toEqual(expected);
  },
);

test('no one-time credential, factor, cookie or SMTP password is kept, nor an e-mail address logged', () => {
  const { postgres, ...others } = stores;
  const copies = { ...others, Postgres: [...postgres, ...accounts.whileQueued] };
  expect(exposed(accounts.secrets, copies, accounts.emails)).toEqual([]);
  // The search does find e-mail addresses where they belong.
  expect(exposed(accounts.emails, { postgres })).toHaveLength(1);
});

test("the manual's Kafka consumer prints each of the tenant's events once", async () => {
  const [source] = blocksUnder('docs/guides/audit.md', 'Read from Kafka');
  const env = { KAFKA_BROKERS: server.kafkaBrokers.join(), TENANT_ID: tenant.id };
  const consumer = spawnProgram(process.execPath, ['--input-type=module', '--eval', source], env, {
    cwd: ROOT,
  });
  const lines = () => consumer.stdout().split('\n').slice(0, -1);
  try {
    await waitFor(() => lines().length >= logged.length, 100_000);
  } finally {
    consumer.child.kill();
  }
  expect(
    lines()
      .map((line) => line.split(' ')[0])
      .sort(),
  ).toEqual(logged.map(({ id }) => id).sort());
});

test('explainToken shows a void refresh, which used nothing up', async () => {
  const own = await createTenant();
  const client = await own.createClient(WEB_CLIENT);
  const tokens = await signIn(own, client, await own.createUser());
  await tokensFor(own, client, refreshing(tokens));
  const explain = (fields) =>
    ask(own, `explainToken(token: "${tokens.refresh_token}") { ${fields} }`);
  const refresh = (await explain('endedBy { cloudEvent }')).endedBy.cloudEvent;

  // What a replica logs when it could not answer the request of that refresh.
  const { spend, grant } = refresh.data;
  const owners = { clientId: client.id, userId: grant.userId, grantId: grant.id };
  const data = { eventId: refresh.id, spend, ...owners, actor: { type: 'system' } };
  const value = JSON.stringify({
    ...refresh,
    id: randomUUID(),
    type: 'grantlog.spend.voided.v1',
    data,
  });
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await producer
    .send({ topic: 'grantlog.grants.v1', messages: [{ key: `${own.id}/${grant.id}`, value }] })
    .finally(() => producer.disconnect());

  await waitFor(async () => (await explain('active')).active);
  expect(await explain('voidEventIds endedBy { id }')).toEqual({
    voidEventIds: [refresh.id],
    endedBy: null,
  });
});

test("a deleted tenant's events, grants and deliveries leave Postgres", async () => {
  await graphql(
    server.operatorKey,
    `mutation { deleteTenant(input: { id: "${tenant.id}" }) { __typename } }`,
  );
  const tablesOf = (texts) =>
    new Set(texts.filter((text) => text.includes(tenant.id)).map((text) => text.split(' ')[0]));
  expect([...tablesOf(stores.postgres)]).toEqual(
    expect.arrayContaining(['audit_grants', 'deliveries', 'webhooks']),
  );
  const erased = `SELECT FROM audit_heads WHERE tenant_id = $1 AND state = 'erased'`;
  await waitFor(async () => (await sql(erased, [tenant.id])).length > 0);
  const left = [...tablesOf(await postgresTexts())];
  expect(left.filter((table) => /^(audit_|deliveries|webhooks|logout)/.test(table))).toEqual([
    'audit_heads',
  ]);
});
