import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { newAdmin } from '../console/test-helpers/admins.ts';
import { mailTo, waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { withEndpoint } from '../upgrade/stories/endpoint.ts';
import { copyOf, createStage } from './test-helpers/stage.ts';

let stage, app;

beforeAll(async () => {
  stage = await createStage();
  await stage.mutate('updateTenant', { signIn: { deleteAccount: true } });
  app = await stage.newClient({ firstParty: true });
});

async function person(client = app) {
  const [browser, user] = [new UserAgent(), await stage.newUser({ name: 'Sam' })];
  const tokens = await stage.signIn(browser, client, {}, user);
  const open = (path = '') => browser.open(`${stage.issuer}/account${path}`);
  const stored = async () =>
    (await stage.tenant.graphql('query ($id: ID!) { user(id: $id) { name } }', { id: user.id }))
      .data.user;
  return { browser, user, tokens, open, stored };
}

test('a user changes or removes their name, which stays text', async () => {
  const { browser, open, stored } = await person();
  const page = await open('/name');
  for (const name of ['x'.repeat(201), 'two\nlines']) {
    const { status, text } = await browser.press(page, 'Save', { name });
    expect([status, text]).toEqual([400, expect.stringContaining('one line of up to 200')]);
  }
  expect(await stored()).toEqual({ name: 'Sam' });
  const saved = await browser.press(page, 'Save', { name: '<b>Sam</b> Fields' });
  expect(saved.text).toMatch(/Your name was saved.*<b>Sam<\/b> Fields/);
  await browser.press(page, 'Save', { name: '' });
  expect(await stored()).toEqual({ name: null });
});

test("a password that is common or the user's login is refused on the page, but not by the API", async () => {
  const { browser, user, open } = await person();
  for (const [chosen, why] of [
    ['PassWord1', 'too common'],
    [user.email, 'cannot be your password'],
  ]) {
    const { status, text } = await browser.press(await open(), 'Change password', {
      current_password: user.password,
      new_password: chosen,
      repeated_password: chosen,
    });
    expect([status, text]).toEqual([400, expect.stringContaining(why)]);
  }
  await stage.signIn(new UserAgent(), app, {}, await stage.newUser({ password: 'password1' }));
});

test('a user who has a password cannot set one without it', async () => {
  const { browser, user, open } = await person();
  const { csrf } = (await open()).forms[0].fields;
  await browser.post(`${stage.issuer}/account/set-password`, { csrf, password: 'plum-kettle-47' });
  expect(await stage.signIn(new UserAgent(), app, {}, user)).toHaveProperty('access_token');
});

test('deleting the account erases the user, revokes everything and tells their apps', () =>
  withEndpoint(200, async ({ url, requests }) => {
    const client = await stage.newClient({ backchannelLogoutUri: url });
    const { browser, user, tokens, open, stored } = await person(client);
    const stolen = copyOf(browser);
    const page = await open('/delete');
    expect(page.text).toContain('Every app loses its access');
    expect(await stored()).not.toBeNull();
    expect((await browser.press(page, 'Delete my account')).text).toContain('was deleted');

    expect(await stored()).toBeNull();
    expect(await stage.isActive(tokens.access_token)).toBe(false);
    expect((await stolen.press(page, 'Delete my account')).text).toContain('Sign in');
    await mailTo(user.email, /account was deleted/);
    await waitFor(() => requests.length > 0);
    const logout = decodeJwt(new URLSearchParams(requests[0].body).get('logout_token'));
    expect(logout).toMatchObject({ sub: user.id, sid: tokens.claims.sid });
  }));

test("the console's last admin is told why their account stays", async () => {
  const [browser, admin] = [new UserAgent(), await newAdmin(stage.tenant, 'ADMIN')];
  await stage.signIn(browser, app, {}, admin);
  const page = await browser.open(`${stage.issuer}/account/delete`);
  const { status, text } = await browser.press(page, 'Delete my account');
  expect([status, text]).toEqual([409, expect.stringContaining('you are the last admin')]);
  expect(await stage.isSignedIn(browser)).toBe(true);
});

describe.each([
  ['/name', 'Save', 'editProfile'],
  ['/delete', 'Delete my account', 'deleteAccount'],
])('the form at /account%s', (path, button, setting) => {
  test(`is refused from another user, and once ${setting} is off`, async () => {
    const [one, other] = await Promise.all([person(), person()]);
    const page = await one.open(path);
    expect((await other.browser.press(page, button, { name: 'New' })).status).toBe(403);

    await stage.mutate('updateTenant', { signIn: { [setting]: false } });
    expect((await one.browser.press(page, button, { name: 'New' })).status).toBe(403);
    expect((await one.open(path)).status).toBe(403);
    expect((await one.open()).html).not.toContain(`/account${path}`);
    expect([await one.stored(), await other.stored()]).toEqual([{ name: 'Sam' }, { name: 'Sam' }]);
  });
});
