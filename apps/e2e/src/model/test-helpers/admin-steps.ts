import { createTenantOn } from '../../harness/tenant.ts';
import { oneOf, someOf } from './choices.ts';
import { API_SCOPES, SCOPES } from './model.ts';
import { makeGroupsAndRoles } from './role-steps.ts';
import { agree, CLIENT_IDS, REDIRECT_URI, RESOURCES } from './walk.ts';

const userIds = ({ has }) => [
  'user-1',
  has('any sub') ? 'auth0|two@example.com' : 'user-2',
  'user-3',
];
const GRANT_TYPES = [
  'AUTHORIZATION_CODE',
  'CLIENT_CREDENTIALS',
  'PASSWORD',
  'DEVICE_CODE',
  'TOKEN_EXCHANGE',
];
const FORMATS = {
  jwt: { accessTokenFormat: 'JWT', accessTokenAlgorithm: 'ES256' },
  opaque: { accessTokenFormat: 'OPAQUE', accessTokenAlgorithm: 'ES256' },
  hmac: { accessTokenFormat: 'JWT', accessTokenAlgorithm: 'HS256' },
};

const clientSettings = ({ has }, random) => ({
  scopes: someOf(random, SCOPES, 85),
  refreshes: !random.oneIn(8),
  rotates: !has('rotateRefreshTokens') || !random.oneIn(4),
  format: random.pick(Object.keys(FORMATS)),
});

const clientInput = ({ has }, { id, scopes, refreshes, rotates, format }) => ({
  id,
  scopes,
  grantTypes: refreshes ? [...GRANT_TYPES, 'REFRESH_TOKEN'] : GRANT_TYPES,
  ...FORMATS[format],
  ...(has('rotateRefreshTokens') && { rotateRefreshTokens: rotates }),
});

async function makeClient(walk, random, id) {
  const client = { id, disabled: false, ...clientSettings(walk, random) };
  const input = {
    ...clientInput(walk, client),
    name: id,
    redirectUris: [REDIRECT_URI],
    exchange: { subjectClientIds: CLIENT_IDS, audiences: RESOURCES },
    idTokenAlgorithm: 'ES256',
    // Nothing in a walk depends on the time.
    codeSeconds: 600,
    refreshGraceSeconds: 0,
  };
  client.secret = (
    await walk.mutate('createClient', input, { fields: 'clientSecret' })
  ).clientSecret;
  walk.model.clients.set(id, client);
}

const apiScopes = (random) =>
  random.shuffle(API_SCOPES).slice(0, random.pick([0, 1, 1, 1, 2, 2, 2, 3]));

async function makeApi(walk, random, resource) {
  const api = { resource, scopes: apiScopes(random) };
  await walk.mutate('createApi', { ...api, name: resource });
  walk.model.apis.set(resource, api);
}

async function makeUser(walk, id) {
  const { model } = walk;
  const login = {
    email: `user-${userIds(walk).indexOf(id)}@${walk.tenant.slug}.example.com`,
    password: `password of ${id}`,
  };
  const { errors } = await walk.attempt('createUser', { id, ...login });
  agree(
    'a new user',
    errors?.[0].extensions.code ?? 'made',
    model.erased.has(id) ? 'CONFLICT' : 'made',
  );
  if (!errors)
    model.users.set(id, {
      id,
      ...login,
      disabled: false,
      resets: 0,
      consents: new Map(),
      groups: new Set(),
      roles: new Set(),
    });
}

/** Makes the tenant, under its old slug if it had one, with all that it needs. */
export async function makeTenant(walk, random) {
  const input = walk.tenant && { slug: walk.tenant.slug };
  walk.tenant = await createTenantOn(walk.server, input);
  walk.model.policy = walk.has('second factor') ? 'OPTIONAL' : 'OFF';
  walk.observer = await walk.tenant.createClient({ resourceServer: true });
  for (const resource of RESOURCES) await makeApi(walk, random, resource);
  for (const id of CLIENT_IDS) await makeClient(walk, random, id);
  for (const id of userIds(walk).slice(0, 2)) await makeUser(walk, id);
  if (walk.has('roles')) await makeGroupsAndRoles(walk, random);
}

/** A step on one of the model's clients, APIs or users. */
const withOne = (kind, act, preferred) => async (walk, random) => {
  const one = oneOf(random, walk.model[kind].values(), preferred);
  if (one) await act(walk, one, random);
};

const revokeSignedBySecret = ({ model }, client) =>
  model.revoke((one) => one.client === client && one.format === 'hmac');

const changeClient = withOne('clients', async (walk, client, random) => {
  const [field, value] = random.pick(Object.entries(clientSettings(walk, random)));
  Object.assign(
    client,
    random.oneIn(2) ? { [field]: value } : { scopes: someOf(random, SCOPES, 75) },
  );
  await walk.mutate('updateClient', clientInput(walk, client));
  // A client that stops signing with a secret loses it.
  if (client.format !== 'hmac') revokeSignedBySecret(walk, client);
});

const rotateSigningSecret = withOne(
  'clients',
  async (walk, client) => {
    if (client.format !== 'hmac') return;
    await walk.mutate('rotateClientSigningSecret', { id: client.id });
    revokeSignedBySecret(walk, client);
  },
  ({ format }) => format === 'hmac',
);

const revokeClient = withOne('clients', async (walk, client, random) => {
  const { id } = client;
  const how = random.pick(['revokeClientTokens', 'disableClient', 'deleteClient']);
  await walk.mutate(how, { id });
  walk.model.revoke((one) => one.client === client);
  if (how === 'disableClient') client.disabled = true;
  if (how === 'deleteClient') walk.model.clients.delete(id);
});

const changeApi = withOne('apis', async (walk, api, random) => {
  api.scopes = apiScopes(random);
  await walk.mutate('updateApi', { resource: api.resource, scopes: api.scopes });
});

const deleteApi = withOne('apis', async (walk, { resource }) => {
  await walk.mutate('deleteApi', { resource });
  walk.model.apis.delete(resource);
});

const revokeUser = withOne('users', async (walk, user, random) => {
  const { id } = user;
  const how = random.pick(['revokeUserTokens', 'setUserPassword', 'disableUser', 'eraseUser']);
  const password = how === 'setUserPassword' ? walk.nameFor('a new password,') : undefined;
  await walk.mutate(how, { id, password });
  walk.model.revokeUser(user);
  user.password = password ?? user.password;
  if (how === 'disableUser') user.disabled = true;
  if (how !== 'eraseUser') return;
  walk.model.users.delete(id);
  walk.model.erased.add(id);
});

const withdrawConsent = withOne('users', async (walk, user, random) => {
  const client = oneOf(random, walk.model.clients.values());
  if (!client) return;
  await walk.mutate('withdrawConsent', { userId: user.id, clientId: client.id });
  walk.model.withdrawConsent(user, client);
});

/** Brings back what was disabled or deleted, under its old id. */
async function bringBack(walk, random) {
  const { apis, clients, users } = walk.model;
  for (const resource of RESOURCES) if (!apis.has(resource)) await makeApi(walk, random, resource);
  for (const id of CLIENT_IDS) if (!clients.has(id)) await makeClient(walk, random, id);
  for (const id of userIds(walk)) if (users.size < 2 && !users.has(id)) await makeUser(walk, id);
  for (const [name, all] of [
    ['enableClient', clients],
    ['enableUser', users],
  ]) {
    for (const one of all.values()) {
      if (one.disabled) await walk.mutate(name, { id: one.id });
      one.disabled = false;
    }
  }
}

async function revokeTenant(walk, random) {
  const { model, tenant, server } = walk;
  const asOperator = (name) => walk.mutate(name, { id: tenant.id }, { key: server.operatorKey });
  const how = random.pick(['revokeTenantTokens', 'suspendTenant', 'deleteTenant']);
  await (how === 'revokeTenantTokens' ? walk.mutate(how) : asOperator(how));
  model.revokeAll();
  if (how === 'suspendTenant') await asOperator('resumeTenant');
  if (how !== 'deleteTenant') return;
  model.forgetDirectory();
  await makeTenant(walk, random);
}

export const ADMIN_STEPS = {
  'change a client': [8, changeClient],
  'rotate a signing secret': [2, rotateSigningSecret],
  'revoke a client': [2, revokeClient],
  'change an API': [3, changeApi],
  'delete an API': [3, deleteApi],
  'revoke a user': [2, revokeUser],
  'withdraw a consent': [2, withdrawConsent],
  'revoke the tenant': [1, revokeTenant],
  'bring back': [12, bringBack],
};
