import { expect, test } from '@jest/globals';
import { createTenant, waitFor } from '../harness/index.ts';
import { dataOf, mutate, operator, signIn, versatileClient } from './test-helpers/furnished.ts';

const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });
const many = (length, ask) => Promise.all(Array.from({ length }, (_, index) => ask(index)));
const EXPLAIN = 'query ($token: String!) { explainToken(token: $token) { active grantId } }';
const CLIENT_CREDENTIALS = { grant_type: 'client_credentials' };

test('configuration is refused under 30 aliases, and given beside other fields', async () => {
  const tenant = await newTenant();
  const clients = Array.from({ length: 250 }, (_, index) => ({
    id: `app-${1000 + index}`,
    name: `App ${index}`,
    type: 'confidential',
    grantTypes: ['client_credentials'],
  }));
  await dataOf(
    tenant.graphql(
      'mutation ($c: JSON!) { applyConfiguration(input: { configuration: $c }) { __typename } }',
      { c: { clients } },
    ),
  );
  const aliases = Array.from({ length: 30 }, (_, index) => `a${index}: configuration`);
  const { errors } = await tenant.graphql(`{ ${aliases.join(' ')} }`);
  expect(errors[0].message).toContain('cost');
  const { configuration } = await dataOf(tenant.graphql('{ configuration tenant { id } }'));
  expect(configuration.clients).toEqual(clients);
});

test('sixty requests at once are all answered', async () => {
  const tenant = await newTenant();
  const queries = [
    '{ clients { nodes { id } } }',
    '{ auditEvents { nodes { id } } auditIsCurrent }',
    'mutation { createClient(input: { name: "App", grantTypes: [] }) { client { id } } }',
  ];
  const answers = await many(60, (index) => tenant.graphql(queries[index % 3]));
  expect(answers.filter(({ errors }) => errors)).toEqual([]);
});

test('a tenant over its OAuth rate can explain a token, and list and revoke its grant', async () => {
  const tenant = await newTenant();
  const client = await tenant.createClient(versatileClient());
  const { access_token: token } = await signIn(tenant, client, await tenant.createUser());
  await mutate(operator, 'setTenantQuotas', { id: tenant.id, oauthRequestsPerSecond: 1 });
  // Registration is an OAuth endpoint that the tenant API's own replicas serve.
  await waitFor(async () =>
    (await many(12, () => tenant.post('/register', {}))).some(({ status }) => status === 429),
  );

  const explained = await many(12, () => dataOf(tenant.graphql(EXPLAIN, { token })));
  const grants = `{ grants(clientId: "${client.id}") { nodes { id } } }`;
  const id = explained[0].explainToken.grantId;
  expect((await dataOf(tenant.graphql(grants))).grants.nodes).toEqual([{ id }]);
  const revoke = `mutation { revokeGrant(input: { id: "${id}" }) { grant { active } } }`;
  for (const { revokeGrant } of await many(6, () => dataOf(tenant.graphql(revoke)))) {
    expect(revokeGrant.grant.active).toBe(false);
  }
});

test('the tenant API uses up none of the OAuth rate, even past its own', async () => {
  const tenant = await newTenant();
  const client = await tenant.createClient();
  const quotas = { id: tenant.id, oauthRequestsPerSecond: 1, apiRequestsPerSecond: 3 };
  await mutate(operator, 'setTenantQuotas', quotas);
  await waitFor(async () =>
    (await many(30, () => tenant.graphql(EXPLAIN, { token: 'unknown' }))).some(
      ({ status }) => status === 429,
    ),
  );
  expect((await tenant.post('/token', CLIENT_CREDENTIALS, client)).status).toBe(200);
  expect((await tenant.post('/register', {})).body.error).toBe('access_denied');
});
