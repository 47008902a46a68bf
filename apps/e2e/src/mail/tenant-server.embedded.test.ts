import { afterAll, expect, test } from '@jest/globals';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { createTenant, mailTo, waitFor } from '../harness/index.ts';
import { startMailServer } from '../harness/mail-server.ts';
import { blocksUnder } from '../manual/test-helpers/sections.ts';
import { dataOf, mutate, unique } from '../tenant-api/test-helpers/furnished.ts';
import { changePassword, latestFor, messagesOf, refusing } from './test-helpers/messages.ts';
import { sendTest, useServer } from './test-helpers/messages.ts';

const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });
const tenant = await newTenant();
const smtp = await startMailServer({
  allowInsecureAuth: true,
  onAuth: (_auth, _session, done) => done(null, { user: 1 }),
  onRcptTo: refusing(550, 'No such user'),
});
afterAll(() => smtp.stop());

const LOGIN = { username: 'acme', password: 'smtp-secret' };
const ask = (query) => dataOf(tenant.graphql(query));
const apply = async (configuration) =>
  (await mutate(tenant, 'applyConfiguration', { configuration }, 'steps { action kind fields }'))
    .steps;

test('a permanent refusal is shown, and is not tried again', async () => {
  await useServer(tenant, smtp, LOGIN);
  const user = await tenant.createUser();
  await changePassword(tenant, user);
  const message = await latestFor(tenant, user, ({ status }) => status === 'FAILED');
  expect(message).toMatchObject({
    attempts: 1,
    lastError: 'The mail server refused the recipient (550): No such user',
  });
  expect(await messagesOf(tenant, 'status: FAILED')).toEqual([message]);
  await expect(mutate(tenant, 'retryMail', { id: message.id })).rejects.toThrow('content is gone');
});

test.each([
  [{ host: 'localhost' }, 'password is required again'],
  [{ host: '127.0.0.2', ...LOGIN }, 'host is refused. The IP address is not public'],
  [{ host: 'smtp://localhost' }, 'host must be a host name'],
  [{ from: 'a@example.com, b@example.com' }, 'from must be like'],
])('the change %j is refused', async (patch, problem) => {
  await expect(mutate(tenant, 'setMailServer', patch)).rejects.toThrow(problem);
});

test('a file holds the server without its password, and removes it only by saying so', async () => {
  const { configuration } = await ask('{ configuration }');
  const { mailServer } = configuration;
  expect(Object.keys(mailServer)).toEqual(['host', 'port', 'security', 'username', 'from']);
  expect(await apply(configuration)).toEqual([]);
  expect(await apply({})).toEqual([]);
  await expect(apply({ mailServer: { ...mailServer, host: 'localhost' } })).rejects.toThrow(
    'mailServer.password is required again',
  );
  expect(await apply({ mailServer: { ...mailServer, from: 'new@example.com' } })).toEqual([
    { action: 'update', kind: 'mail', fields: ['from'] },
  ]);
  expect(await apply({ mailServer: null })).toEqual([
    { action: 'delete', kind: 'mail', fields: [] },
  ]);
  expect((await ask('{ mail { route from server { host } } }')).mail).toEqual({
    route: 'OPERATOR',
    from: 'id@grantlog.test',
    server: null,
  });
  await ask('{ auditCursor }');
  const events = JSON.stringify(await ask('{ auditEvents(first: 100) { nodes { cloudEvent } } }'));
  expect(events).toContain('mailServer');
  expect(events).not.toMatch(/@|smtp-secret/);
});

test("a server that hangs holds up neither a change nor another tenant's mail", async () => {
  let connections = 0;
  const silent = await startMailServer({ onConnect: () => (connections += 1) });
  const stuck = await newTenant();
  await useServer(stuck, silent);
  for (let count = 0; count < 10; count += 1) await sendTest(stuck, 'sam@example.com');
  await waitFor(() => connections >= 4);
  await changePassword(stuck, await stuck.createUser());
  const email = `${unique()}@example.com`;
  await sendTest(tenant, email);
  await mailTo(email);
  expect(await messagesOf(stuck, 'status: SENT')).toEqual([]);
  await sql('DELETE FROM mail_messages WHERE tenant_id = $1', [stuck.id]);
  await silent.stop();
});

test('a full share refuses a test, and stops no change of password', async () => {
  const full = await newTenant();
  const fill = (share) =>
    sql(
      `INSERT INTO mail_messages (tenant_id, id, kind, share, status, due_at, expires_at, created_at)
       SELECT $1, $2 || n, 'test', $2, 'pending', later, later, now()
       FROM generate_series(1, 5000) n, (SELECT now() + interval '1 day' AS later) one`,
      [full.id, share],
    );
  const user = await full.createUser();
  await fill('admin');
  await expect(sendTest(full, user.email)).rejects.toThrow('would exceed the 5000');
  await changePassword(full, user);
  await mailTo(user.email);
  await fill('notice');
  await changePassword(full, user);
  expect(await messagesOf(full, 'status: FAILED')).toMatchObject([
    { kind: 'PASSWORD_CHANGED', lastError: 'Too many messages were waiting to be sent' },
  ]);
  await sql('DELETE FROM mail_messages WHERE tenant_id = $1', [full.id]);
});

test("the guide's queries work as written", async () => {
  const reader = await newTenant();
  const run = (heading, index = 0) =>
    dataOf(reader.graphql(blocksUnder('docs/guides/mail.md', heading)[index]));
  expect((await run('Send mail')).mail.route).toBe('OPERATOR');
  await run('Send a test, and see what was sent');
  await mailTo('you@example.com');
  const { mailMessages } = await run('Send a test, and see what was sent', 1);
  expect(mailMessages.nodes).toMatchObject([{ kind: 'TEST', recipient: 'you@example.com' }]);
  // In a tenant that sends nothing, so that nothing connects to the example's host.
  const other = await newTenant();
  const [set] = blocksUnder('docs/guides/mail.md', "Use a tenant's own server");
  expect((await dataOf(other.graphql(set))).setMailServer.mail.route).toBe('TENANT');
});
