import assert from 'node:assert/strict';
import type { Form } from '../../harness/requests.ts';
import type { Login } from '../../harness/user-agent.ts';
import { cutTo, textAt } from './json.ts';
import { createClient, createUser, expectTokens, refusalOf, tokensFor } from './steps.ts';
import { story } from './story.ts';

const PASSWORD_CLIENT = { grantTypes: ['PASSWORD'], scopes: ['openid', 'profile', 'email'] };
const IMPORTED = { username: 'imported@example.com', password: 'an imported password' };
const IMPORTED_BCRYPT = '$2y$04$.y42.pm1vcWf6uLiGPclqO.ian/2Be9aeLc/AlMB97coiX85fdWrG';
const DJANGO = { username: 'django@example.com', password: 'plum-kettle-47' };
const DJANGO_PBKDF2 =
  'pbkdf2_sha256$1000$Nygul4Iv1Oe1JREZboVc0F$2ha/hODef34dmdjp31p4UGM2P+bMiXXdH69XsYX8x44=';
const ACCENTED = 'grüne Türen';
const NEW_PASSWORD = 'a password that replaced another';

const signingIn = ({ username, password }: Login): Form => ({
  grant_type: 'password',
  scope: PASSWORD_CLIENT.scopes.join(' '),
  username,
  password,
});

export const passwords = story({
  name: 'users, their passwords and their claims',
  async begin(tenant) {
    const client = await createClient(tenant, PASSWORD_CLIENT);
    const profile = { username: 'Zoë', name: 'Zoë 测试', claims: { locale: 'fr' } };
    const user = await createUser(tenant, { ...profile, emailVerified: true });
    const users = [{ email: IMPORTED.username, passwordHash: IMPORTED_BCRYPT }];
    await tenant.mutate('importUsers', { users });
    const { access_token } = await tokensFor(tenant, client, signingIn(user));
    const { body: claims } = await tenant.post('/userinfo', { access_token });
    assert.equal(textAt(claims, 'name'), profile.name);
    return { client, user, access_token, claims };
  },
  async finish(tenant, { client, user, access_token, claims }) {
    const { body } = await tenant.post('/userinfo', { access_token });
    assert.deepEqual(cutTo(claims, body), claims);
    for (const login of [user, { ...user, username: 'ZOË' }, IMPORTED]) {
      await tokensFor(tenant, client, signingIn(login));
    }
    const wrong = signingIn({ ...user, password: NEW_PASSWORD });
    assert.equal(await refusalOf(tenant, client, wrong), 'invalid_grant');
    await tenant.mutate('disableUser', { id: user.id });
    await expectTokens(tenant, client, 'inactive', { access_token });
  },
});

export const userRevocations = story({
  name: 'tokens that were revoked with their user',
  async begin(tenant) {
    const client = await createClient(tenant, PASSWORD_CLIENT);
    const revoked: Record<string, string> = {};
    async function userAfter(field: string, input: object = {}): Promise<Login> {
      const user = await createUser(tenant);
      revoked[field] = (await tokensFor(tenant, client, signingIn(user))).access_token;
      await tenant.mutate(field, { id: user.id, ...input });
      return user;
    }
    const changed = await userAfter('setUserPassword', { password: NEW_PASSWORD });
    const refused = [changed, await userAfter('disableUser'), await userAfter('eraseUser')];
    const accepted = [await userAfter('revokeUserTokens'), { ...changed, password: NEW_PASSWORD }];
    return { client, revoked, refused, accepted };
  },
  async finish(tenant, { client, revoked, refused, accepted }) {
    await expectTokens(tenant, client, 'inactive', revoked);
    for (const login of refused) {
      assert.equal(await refusalOf(tenant, client, signingIn(login)), 'invalid_grant');
    }
    for (const login of accepted) {
      const { access_token: later } = await tokensFor(tenant, client, signingIn(login));
      await expectTokens(tenant, client, 'active', { later });
    }
  },
});

export const passwordForms = story({
  name: 'a password in two spellings, and an imported PBKDF2 hash',
  forwardOnly: true,
  async begin(tenant) {
    const client = await createClient(tenant, PASSWORD_CLIENT);
    const user = await createUser(tenant);
    await tenant.mutate('setUserPassword', { id: user.id, password: ACCENTED.normalize('NFD') });
    const users = [{ email: DJANGO.username, passwordHash: DJANGO_PBKDF2 }];
    await tenant.mutate('importUsers', { users });
    return { client, user };
  },
  async finish(tenant, { client, user }) {
    for (const form of ['NFC', 'NFD']) {
      await tokensFor(tenant, client, signingIn({ ...user, password: ACCENTED.normalize(form) }));
    }
    await tokensFor(tenant, client, signingIn(DJANGO));
  },
});
