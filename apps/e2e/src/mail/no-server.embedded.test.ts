import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { columnsAt } from '../directory/test-helpers/columns.ts';
import { createTenantOn, runCli, startEmbedded, waitFor } from '../harness/index.ts';
import { postGraphql } from '../harness/requests.ts';
import { dataOf, mutate } from '../tenant-api/test-helpers/furnished.ts';
import { changePassword, messagesOf, sendTest } from './test-helpers/messages.ts';

const server = await startEmbedded({ GRANTLOG_DEMO: 'true' });
afterAll(() => server.stop());

const holderOf = (key) => ({ graphql: (...request) => postGraphql(server.url, key, ...request) });
const demo = holderOf(JSON.parse(readFileSync(join(server.dataDir, 'demo.json'), 'utf8')).apiKey);
const STATE = `{
  mail { available unavailableReason route }
  mailInbox { nodes { kind recipient subject html } }
}`;

test("the demo's mail goes to an inbox that only an admin can read", async () => {
  await sendTest(demo, 'sam@example.com');
  const { mail, mailInbox } = await waitFor(async () => {
    const state = await dataOf(demo.graphql(STATE));
    return state.mailInbox.nodes.length > 0 && state;
  });
  expect(mail).toEqual({ available: true, unavailableReason: null, route: 'INBOX' });
  expect(mailInbox.nodes).toMatchObject([
    { kind: 'TEST', recipient: 'sam@example.com', subject: 'Test message from Demo' },
  ]);
  const { secret } = await mutate(demo, 'createApiKey', { name: 'R', role: 'READ_ONLY' }, 'secret');
  await expect(dataOf(holderOf(secret).graphql(STATE))).rejects.toThrow('FORBIDDEN');
});

test('any other tenant is told why it cannot send, and changes passwords all the same', async () => {
  const tenant = await createTenantOn(server, { signingAlgorithms: ['ES256'] });
  await changePassword(tenant, await tenant.createUser());
  await expect(sendTest(tenant, 'sam@example.com')).rejects.toThrow('needs a mail server');
  expect(await messagesOf(tenant)).toEqual([]);
  expect(await dataOf(tenant.graphql(STATE))).toEqual({
    mail: { available: false, unavailableReason: expect.stringContaining('SMTP'), route: null },
    mailInbox: { nodes: [] },
  });
});

test('doctor and the metrics show mail that is stuck for want of a server', async () => {
  // As when the operator's server is taken away while a message waits.
  await columnsAt(server.databaseUrl).sql(`
    UPDATE tenants SET mail_inbox = false;
    UPDATE mail_messages SET status = 'pending', kind = 'passwordChanged', server_failed = true,
      last_error = 'No mail server is set', due_at = now() + interval '1 hour'`);
  const metrics = await (await fetch(`${server.url}/metrics`)).text();
  expect(metrics).toContain('grantlog_mail_failing{route="operator"} 1');
  const { code, stdout } = await runCli(['doctor'], server.env);
  expect(stdout).toMatch(/^problem Mail: 1 waiting, because: No mail server is set/m);
  expect(code).toBe(1);
});
