import { randomBytes } from 'node:crypto';
import { expect } from '@jest/globals';
import { createTenant } from '../../harness/index.ts';

const DOMAIN = 'harborline.example';
const SHIPMENTS = `https://api.${DOMAIN}/shipments`;
const BILLING = `https://api.${DOMAIN}/billing`;
const SIGN_IN = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'];
const OPENID = ['openid', 'profile', 'email'];
const DESKS = ['Dispatch', 'Billing', 'Support', 'Warehouse', 'Customs', 'Fleet'];
const SITES = ['North', 'South', 'East', 'West', 'Central'];

const APIS = {
  shipments: {
    name: 'Shipments API',
    resource: SHIPMENTS,
    scopes: ['shipments:read', 'shipments:write', 'labels:print'],
  },
  billing: {
    name: 'Billing API',
    resource: BILLING,
    scopes: ['invoices:read', 'invoices:write'],
    accessTokenSeconds: 300,
  },
  tracking: {
    name: 'Tracking API',
    resource: `https://tracking.${DOMAIN}`,
    scopes: ['positions:read'],
  },
};

const CLIENTS = {
  portal: {
    name: 'Customer Portal',
    grantTypes: SIGN_IN,
    scopes: [...OPENID, 'shipments:read', 'invoices:read'],
    redirectUris: [`https://portal.${DOMAIN}/callback`, 'http://localhost:3000/callback'],
    postLogoutRedirectUris: [`https://portal.${DOMAIN}`],
    firstParty: true,
    accessTokenSeconds: 900,
  },
  driver: {
    name: 'Driver App',
    type: 'PUBLIC',
    grantTypes: SIGN_IN,
    scopes: [...OPENID, 'shipments:read'],
    redirectUris: ['example.harborline.driver:/callback'],
  },
  scanner: {
    name: 'Warehouse Scanner',
    grantTypes: ['PASSWORD', 'REFRESH_TOKEN'],
    scopes: [...OPENID, 'labels:print'],
  },
  invoicing: { name: 'Nightly Invoicing', scopes: ['invoices:read', 'invoices:write'] },
  gateway: {
    name: 'Shipments Gateway',
    grantTypes: ['CLIENT_CREDENTIALS', 'TOKEN_EXCHANGE'],
    resourceServer: true,
    servedResource: SHIPMENTS,
    exchange: { audiences: [BILLING] },
  },
  terminal: {
    name: 'Dispatch CLI',
    type: 'PUBLIC',
    grantTypes: ['DEVICE_CODE', 'REFRESH_TOKEN'],
    scopes: [...OPENID, 'shipments:write'],
  },
  retired: { name: 'Old Rate Importer', scopes: ['shipments:read'] },
};

/** Runs a mutation that takes `input`, and gives the fields that are selected of its payload. */
export async function mutate(tenant, name, type, input, selection = '__typename') {
  const query = `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} } }`;
  const { data, errors } = await tenant.graphql(query, { input });
  expect(errors).toBeUndefined();
  return data[name];
}

async function makeEach(inputs, make) {
  const made = {};
  for (const [key, input] of Object.entries(inputs))
    made[key] = { ...input, ...(await make(input)) };
  return made;
}

async function addUsers(tenant) {
  const users = await makeEach(
    {
      dispatcher: { name: 'Dispatch Lead', email: `dispatch.lead@${DOMAIN}`, emailVerified: true },
      accountant: { name: 'Billing Lead', email: `billing.lead@${DOMAIN}`, emailVerified: true },
    },
    (input) => tenant.createUser(input),
  );
  const desks = SITES.flatMap((site, index) =>
    DESKS.map((desk) => ({
      name: `${desk} ${site}`,
      email: `${desk}.${site}@${DOMAIN}`.toLowerCase(),
      emailVerified: index !== 3,
    })),
  );
  const imported = await mutate(
    tenant,
    'importUsers',
    'ImportUsersInput',
    { users: desks },
    'users { id name email }',
  );
  return { ...users, others: imported.users };
}

async function addAccess(tenant, users) {
  const permissions = (resource, ...scopes) => scopes.map((scope) => ({ resource, scope }));
  const roles = await makeEach(
    {
      dispatcher: {
        name: 'Dispatcher',
        description: 'Books and changes shipments',
        permissions: permissions(SHIPMENTS, 'shipments:read', 'shipments:write'),
      },
      accountant: {
        name: 'Accountant',
        description: 'Issues invoices',
        permissions: permissions(BILLING, 'invoices:read', 'invoices:write'),
      },
    },
    async (input) =>
      (await mutate(tenant, 'createRole', 'CreateRoleInput', input, 'role { id }')).role,
  );
  const groups = await makeEach(
    {
      operations: {
        name: 'Operations',
        description: 'Dispatch and warehouses',
        roleIds: [roles.dispatcher.id],
      },
      finance: {
        name: 'Finance',
        description: 'Billing and customs',
        roleIds: [roles.accountant.id],
      },
    },
    async (input) =>
      (await mutate(tenant, 'createGroup', 'CreateGroupInput', input, 'group { id }')).group,
  );
  const everyone = [users.dispatcher, users.accountant, ...users.others];
  for (const [{ id }, desks] of [
    [groups.operations, /^(Dispatch|Warehouse)/],
    [groups.finance, /^(Billing|Customs)/],
  ]) {
    const userIds = everyone.filter(({ name }) => desks.test(name)).map((user) => user.id);
    await mutate(tenant, 'addGroupMembers', 'GroupMembersInput', { id, userIds });
  }
  return { roles, groups };
}

async function addActivity(tenant, clients, users) {
  const forItself = { grant_type: 'client_credentials' };
  for (const { email: username, password } of [users.dispatcher, users.accountant]) {
    await tenant.post('/token', { grant_type: 'password', username, password }, clients.scanner);
  }
  for (const client of [clients.invoicing, clients.invoicing, clients.gateway, clients.retired]) {
    await tenant.post('/token', forItself, client);
  }
  await tenant.post('/token', forItself, { ...clients.invoicing, secret: 'an-outdated-secret' });
  await mutate(tenant, 'disableClient', 'IdInput', { id: clients.retired.id });
}

async function fill() {
  const slug = `harborline-${randomBytes(2).toString('hex')}`;
  const tenant = await createTenant({ name: 'Harborline Freight', slug });
  const apis = await makeEach(APIS, (input) =>
    mutate(tenant, 'createApi', 'CreateApiInput', input),
  );
  const clients = await makeEach(CLIENTS, (input) => tenant.createClient(input));
  const users = await addUsers(tenant);
  const access = await addAccess(tenant, users);
  const keys = await makeEach(
    {
      readOnly: { name: 'Support desk', role: 'READ_ONLY' },
      auditOnly: { name: 'Log archive', role: 'AUDIT_ONLY' },
    },
    (input) => mutate(tenant, 'createApiKey', 'CreateApiKeyInput', input, 'secret'),
  );
  await addActivity(tenant, clients, users);
  return { tenant, apis, clients, users, keys, ...access };
}

let filled;

/** An invented company that all suites share. A test changes or deletes only what it has added. */
export function company() {
  return (filled ??= fill());
}
