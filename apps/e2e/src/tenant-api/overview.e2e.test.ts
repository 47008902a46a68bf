import { expect, test } from '@jest/globals';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { newAdmin } from '../console/test-helpers/admins.ts';
import { createTenant } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { dataOf, mutate, operator, startReceiver } from './test-helpers/furnished.ts';

const FIGURES = '{ tokens signIns failures }';
const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });

test('tokens, sign-ins and failures are counted for the tenant and the client', async () => {
  const tenant = await newTenant();
  const client = await tenant.createClient({ grantTypes: ['CLIENT_CREDENTIALS', 'PASSWORD'] });
  const { email: username, password } = await tenant.createUser();
  const form = { grant_type: 'client_credentials' };
  await tenant.post('/token', form, { id: 'made-up', secret: 'wrong' });
  await tenant.post('/token', form, client);
  await tenant.post('/token', { grant_type: 'password', username, password }, client);
  const browser = new UserAgent();
  await browser.signIn(await browser.open(`${tenant.issuer}/account`), { username, password });

  const query = `{ activity { completeSince totals ${FIGURES} series { start }
    busiestClients { clientId figures ${FIGURES} } } }`;
  let activity;
  // A failure is published after its answer.
  do ({ activity } = await dataOf(tenant.graphql(query)));
  while (activity.totals.failures === 0 || activity.totals.signIns < 2);
  expect(activity).toMatchObject({
    completeSince: null,
    totals: { tokens: 2, signIns: 2, failures: 1 },
    busiestClients: [{ clientId: client.id, figures: { tokens: 2, signIns: 1, failures: 0 } }],
  });
  expect(activity.series).toHaveLength(24);
});

test('what needs attention is listed by urgency, and goes when it is put right', async () => {
  const tenant = await newTenant();
  async function items() {
    const { attention } = await dataOf(
      tenant.graphql('{ attention { items { kind subjectId } } }'),
    );
    // Whether there is a mail server depends on the test's server.
    return attention.items.filter(({ kind }) => kind !== 'MAIL_SERVER_MISSING').map(Object.values);
  }
  const client = await tenant.createClient({});
  await mutate(tenant, 'rotateClientSecret', { id: client.id, overlapSeconds: 3600 });
  await mutate(operator, 'setTenantQuotas', { id: tenant.id, maxClients: 1 });
  const key = { name: 'CI', role: 'ADMIN', expiresAt: new Date(Date.now() + 86_400_000) };
  const { apiKey } = await mutate(tenant, 'createApiKey', key, 'apiKey { id }');
  await sql(
    `INSERT INTO domains (tenant_id, name, challenge, created_at)
     VALUES ($1, 'id.example.com', '', now())`,
    [tenant.id],
  );
  const receiver = await startReceiver();
  try {
    const input = { url: receiver.url, types: ['domain.*'] };
    const { webhook } = await mutate(tenant, 'createWebhook', input, 'webhook { id }');
    await sql(
      `INSERT INTO deliveries
         (id, tenant_id, kind, recipient_id, event_id, event_type, event_time, status, created_at)
       VALUES ($1, $1, 'webhook', $2, '', '', now(), 'failed', now())`,
      [tenant.id, webhook.id],
    );
    const lasting = [
      ['DOMAIN_UNVERIFIED', 'id.example.com'],
      ['NO_NAMED_ADMIN', null],
    ];
    expect(await items()).toEqual([
      ['WEBHOOK_FAILING', webhook.id],
      ['QUOTA_NEARLY_USED', 'maxClients'],
      ['API_KEY_EXPIRING', apiKey.id],
      ['CLIENT_SECRET_OVERLAPPING', client.id],
      ...lasting,
    ]);

    await mutate(tenant, 'revokeApiKey', apiKey);
    await mutate(tenant, 'deleteClient', { id: client.id });
    await newAdmin(tenant);
    await mutate(tenant, 'updateWebhook', { id: webhook.id, enabled: false });
    expect(await items()).toEqual([['WEBHOOK_DISABLED', webhook.id], lasting[0]]);
  } finally {
    await receiver.close();
  }
});

test("the operator's health query can run each of its checks", async () => {
  const { health } = await dataOf(operator.graphql('{ health { checks { part level message } } }'));
  expect(health.checks.slice(0, 3).map(({ level }) => level)).toEqual(['OK', 'OK', 'OK']);
  // Other tests leave failing mail and webhooks on this server.
  expect(health.checks.filter(({ message }) => message.includes('check failed'))).toEqual([]);
});
