import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createTenant, graphql, server, waitFor } from '../../harness/index.ts';

export const REDIRECT_URI = 'https://app.example.com/callback';
export const unique = () => randomBytes(6).toString('hex');

export const operator = { graphql: (...request) => graphql(server.operatorKey, ...request) };

/** The data of an answer that has no errors. */
export async function dataOf(answer) {
  const { status, data, errors } = await answer;
  if (errors || !data) throw new Error(`GraphQL answered ${status}: ${JSON.stringify(errors)}`);
  return data;
}

/** Calls a mutation whose input type is named after it or after its subject, or is `IdInput`. */
export async function mutate(tenant, name, input, selection = '__typename') {
  const bare = Object.keys(input).join() === 'id' && !/^rotate(Client|Webhook)Secret/.test(name);
  const subject = /(GroupMembers|UserRoles)$/.exec(name)?.[0] ?? name;
  const type = bare ? 'IdInput' : `${subject[0].toUpperCase()}${subject.slice(1)}Input`;
  const query = `mutation ($input: ${type}!) { ${name}(input: $input) { ${selection} } }`;
  return (await dataOf(tenant.graphql(query, { input })))[name];
}

/** Takes webhooks and logout tokens on loopback, and keeps their bodies. */
export async function startReceiver() {
  const bodies = [];
  const receiver = createServer(async (request, response) => {
    bodies.push(Buffer.concat(await request.toArray().catch(() => [])).toString());
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${receiver.address().port}/received`,
    bodies,
    close: () => receiver.close().closeAllConnections(),
  };
}

/** A client that may use every grant. */
export function versatileClient(more = {}) {
  return {
    grantTypes: [
      ...['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS', 'IMPLICIT', 'PASSWORD'],
      ...['DEVICE_CODE', 'TOKEN_EXCHANGE'],
    ],
    redirectUris: [REDIRECT_URI],
    postLogoutRedirectUris: [REDIRECT_URI],
    scopes: ['openid', 'profile', 'email', 'read'],
    resourceServer: true,
    ...more,
  };
}

export async function signIn(tenant, client, { email, password }) {
  const form = { grant_type: 'password', username: email, password, scope: 'openid email read' };
  const { status, body } = await tenant.post('/token', form, client);
  if (status !== 200) throw new Error(`The password grant got ${JSON.stringify(body)}`);
  return body;
}

/** A tenant with one of each kind of object. `handles` are the values that name them. */
export async function furnishedTenant(receiverUrl) {
  const name = `Name ${unique()}`;
  const tenant = await createTenant({ name, signingAlgorithms: ['ES256'] });
  const make = (...call) => mutate(tenant, ...call);
  const hook = { url: receiverUrl, description: name, types: ['grantlog.user.created.v1'] };
  const { webhook } = await make('createWebhook', hook, 'webhook { id }');
  const resource = `https://api.example.com/${unique()}`;
  await make('createApi', { resource, name, scopes: ['read'] });
  const client = await tenant.createClient(
    versatileClient({ name, accessTokenFormat: 'OPAQUE', idTokenAlgorithm: 'HS256' }),
  );
  const user = await tenant.createUser({ name });
  const tokens = await signIn(tenant, client, user);
  const permissions = [{ scope: 'read', resource }];
  const { role } = await make('createRole', { name, permissions }, 'role { id }');
  const { group } = await make('createGroup', { name, roleIds: [role.id] }, 'group { id }');
  await make('addGroupMembers', { id: group.id, userIds: [user.id] });
  await make('assignUserRoles', { id: user.id, roleIds: [role.id] });
  const { apiKey } = await make('createApiKey', { name }, 'apiKey { id }');
  const initial = await make('createInitialAccessToken', { name }, 'initialAccessToken { id }');
  const invitee = { email: `${unique()}@example.com`, name, sendEmail: false };
  const { invitation } = await make('createInvitation', invitee, 'invitation { id }');

  const query = `query ($user: ID!, $webhook: ID!) {
    grant: grants(userId: $user) { nodes { id } }
    delivery: webhookDeliveries(webhookId: $webhook, status: DELIVERED) { nodes { id } }
    signingKey: signingKeys { nodes { id } }
  }`;
  const listed = await waitFor(async () => {
    const data = await dataOf(tenant.graphql(query, { user: user.id, webhook: webhook.id }));
    return Object.fromEntries(Object.entries(data).map(([kind, { nodes }]) => [kind, nodes[0].id]));
  });
  const handles = {
    ...listed,
    tenant: tenant.id,
    client: client.id,
    user: user.id,
    email: user.email,
    token: tokens.access_token,
    resource,
    role: role.id,
    group: group.id,
    webhook: webhook.id,
    apiKey: apiKey.id,
    invitation: invitation.id,
    initialAccessToken: initial.initialAccessToken.id,
  };
  return { tenant, name, client, user, tokens, handles };
}
