import { randomUUID } from 'node:crypto';
import { server } from '../../harness/index.ts';
import { fieldsOf, roamingBrowser } from '../../pages/test-helpers/stage.ts';
import { CALLBACK, openIssuer, replicaUrl } from '../../token/test-helpers/issuer.ts';

export const [A, B] = ['https://a.example.com', 'https://b.example.com'];
const TOKEN_TYPE = 'urn:ietf:params:oauth:token-type:access_token';
const SCOPES = ['openid', 'profile', 'email', 'groups', 'roles', 'read', 'admin'];
const GRANT_TYPES = [
  ...['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'IMPLICIT', 'PASSWORD', 'DEVICE_CODE'],
  ...['TOKEN_EXCHANGE', 'CLIENT_CREDENTIALS'],
];

/** A tenant whose APIs A and B each have the scope read, and the restricted scope admin. */
export async function openCompany() {
  const t = await openIssuer();
  for (const [name, resource] of Object.entries({ A, B })) {
    await t.mutate('createApi', { resource, name: `API ${name}`, scopes: ['read', 'admin'] });
  }
  await t.mutate('updateTenant', { restrictedScopes: ['admin'] });

  async function membership(field, id, userId) {
    const query = `mutation ($input: GroupMembersInput!) { ${field}(input: $input) { __typename } }`;
    const { errors } = await t.graphql(query, { input: { id, userIds: [userId] } });
    if (errors) throw new Error(JSON.stringify(errors));
  }

  const company = {
    ...t,
    newApp: (input = {}) => t.createApp({ grantTypes: GRANT_TYPES, scopes: SCOPES, ...input }),

    async newUser(input = {}) {
      const { id, email, password } = await t.createUser(input);
      return { id, email, login: { username: email, password }, browser: roamingBrowser() };
    },

    /** A group with one role, which has these permissions. */
    async newGroup(permissions = []) {
      const [name, roleName] = ['group', 'role'].map((kind) => `${kind} ${randomUUID()}`);
      const { role } = await t.mutate('createRole', { name: roleName, permissions }, 'role { id }');
      const { group } = await t.mutate('createGroup', { name, roleIds: [role.id] }, 'group { id }');
      return {
        id: group.id,
        name,
        role: { id: role.id, name: roleName },
        add: (user) => membership('addGroupMembers', group.id, user.id),
        remove: (user) => membership('removeGroupMembers', group.id, user.id),
      };
    },

    async newMember(permissions, input = {}) {
      const [user, group] = [await company.newUser(input), await company.newGroup(permissions)];
      await group.add(user);
      return { user, group };
    },

    password: (app, { login }, fields) =>
      t.token({ grant_type: 'password', ...login, ...fields }, app),

    exchange: (app, subject_token, { actor_token, ...fields } = {}) =>
      t.token(
        {
          grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
          ...{ subject_token, subject_token_type: TOKEN_TYPE },
          ...(actor_token && { actor_token, actor_token_type: TOKEN_TYPE }),
          ...fields,
        },
        app,
      ),

    /** The page or the callback to which an authorization request leads once the user is in. */
    async visit(app, { browser, login }, fields) {
      const all = { client_id: app.id, redirect_uri: CALLBACK, response_type: 'code', ...fields };
      const query = new URLSearchParams(
        Object.entries(all).flatMap(([name, value]) => [value].flat().map((one) => [name, one])),
      );
      return browser.signIn(await browser.open(`${t.issuer}/authorize?${query}`), login);
    },

    /** The fields of the response to an authorization request that the user allows. */
    async allow(app, user, fields) {
      const page = await company.visit(app, user, fields);
      return fieldsOf(page.callback ?? (await user.browser.press(page, 'Allow')).callback);
    },

    redeem: (app, { code }) =>
      t.token({ grant_type: 'authorization_code', code, redirect_uri: CALLBACK }, app),

    /** The page that a device's user comes to, and a way to poll as the device. */
    async connectDevice(app, { browser, login }, fields) {
      const { body } = await t.post('/device_authorization', fields, app);
      const form = await browser.open(body.verification_uri_complete);
      const page = await browser.signIn(await browser.press(form, 'Continue'), login);
      const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
      return { page, poll: () => t.token({ grant_type, device_code: body.device_code }, app) };
    },

    claimsAtUserinfo: async (access_token) => (await t.post('/userinfo', { access_token })).body,

    /** What each replica says of a token. */
    introspectEverywhere: (token) =>
      Promise.all(
        server.replicas.introspection.map(async (_, turn) => {
          const url = replicaUrl('introspection', t, '/introspect', turn);
          return (await t.post(url, { token }, t.api)).body;
        }),
      ),
  };
  return company;
}
