import { beforeAll, expect, test } from '@jest/globals';
import { mailTo, waitFor } from '../harness/index.ts';
import { askToSignUp, followLink, submit } from '../harness/links.ts';
import { roamingBrowser } from '../pages/test-helpers/stage.ts';
import { dataOf, mutate, startReceiver } from '../tenant-api/test-helpers/furnished.ts';
import { CHOSEN, createMailStage, newEmail } from './test-helpers/mail-stage.ts';

let stage;
beforeAll(async () => void (stage = await createMailStage()));

test('prompt=create leads through sign-up and its code to the client', async () => {
  const browser = roamingBrowser();
  const email = newEmail();
  const asked = { prompt: 'create', scope: 'openid email', login_hint: email };
  const first = await browser.open(stage.request(stage.client, asked));
  const waiting = await submit(browser, first, { password: CHOSEN });
  const { code } = await mailTo(email);
  expect(await stage.userWith(email)).toBeUndefined();

  const { callback } = await submit(browser, waiting, { code: code.replace(/^\d{4}/, '$& ') });
  const { claims } = await stage.tokensFor(stage.client, callback);
  expect(await stage.userWith(email)).toMatchObject({ id: claims.sub, emailVerified: true });
  expect(await stage.accepts(email, CHOSEN)).toBe(true);
  const [used] = await stage.eventsOf('link.used', { userId: claims.sub });
  expect(used).toMatchObject({ purpose: 'signUp', typed: true });
});

test('of many uses of one reset at once, one sets its password and signs out everywhere', async () => {
  const receiver = await startReceiver();
  const client = await stage.newClient({ backchannelLogoutUri: receiver.url });
  const user = await stage.newUser();
  const old = roamingBrowser();
  const tokens = await stage.signIn(old, client, {}, user);
  const { link } = await stage.resetFor(user.email);

  const browser = roamingBrowser();
  const page = await browser.open(link);
  const passwords = [1, 2, 3, 4].map((turn) => `${CHOSEN}-${turn}`);
  const ends = await Promise.all(passwords.map((password) => submit(browser, page, { password })));
  expect(ends.map(({ status }) => status).sort()).toEqual([200, 410, 410, 410]);
  const winner = passwords[ends.findIndex(({ status }) => status === 200)];
  expect(await stage.accepts(user.email, winner)).toBe(true);
  expect([await stage.isActive(tokens.access_token), await stage.isSignedIn(old)]).toEqual([
    false,
    false,
  ]);
  await mailTo(user.email, /password was changed/);
  await waitFor(() => receiver.bodies.some((body) => body.startsWith('logout_token=')));
  receiver.close();
});

test('guesses are counted across replicas and messages, and leave the link working', async () => {
  const email = newEmail();
  const browser = roamingBrowser();
  const waiting = await askToSignUp(browser, stage.issuer, { email, password: CHOSEN });
  const { link } = await mailTo(email);
  const guesses = Array.from({ length: 9 }, () => submit(browser, waiting, { code: '0' }));
  const statuses = (await Promise.all(guesses)).map(({ status }) => status).sort();
  expect(statuses).toEqual([400, 400, 400, 400, 400, 429, 429, 429, 429]);

  const again = await browser.press(waiting, 'Send again');
  expect((await submit(browser, again, { code: (await mailTo(email)).code })).status).toBe(429);
  expect((await followLink(browser, link)).text).toContain('Your account');
  expect(await stage.accepts(email, CHOSEN)).toBe(true);
});

test('an invitation makes a user in its groups, and leads on to its client', async () => {
  const { group } = await mutate(stage.tenant, 'createGroup', { name: 'Staff' }, 'group { id }');
  const email = newEmail();
  const input = { email, name: 'Zoë Park', groupIds: [group.id], clientId: stage.client.id };
  const copied = await stage.invite(input);
  const browser = roamingBrowser();
  const page = await followLink(browser, (await mailTo(email)).link, CHOSEN);
  expect(page.links.get('Continue to Field Notes').href).toBe('https://app.example.com/');
  expect(await stage.isSignedIn(browser)).toBe(true);
  const user = await stage.userWith(email);
  expect(user).toMatchObject({
    name: 'Zoë Park',
    emailVerified: true,
    groups: { nodes: [{ group }] },
  });
  expect((await browser.open(copied.link)).status).toBe(410);

  const query = '{ invitations(search: "ZOË", status: ACCEPTED) { nodes { email user { id } } } }';
  const listed = async () => (await dataOf(stage.tenant.graphql(query))).invitations.nodes;
  expect(await listed()).toEqual([{ email, user: { id: user.id } }]);
  await stage.mutate('eraseUser', { id: user.id });
  expect(await listed()).toEqual([]);
});
