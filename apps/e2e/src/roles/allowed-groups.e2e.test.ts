import { beforeAll, expect, test } from '@jest/globals';
import { fieldsOf } from '../pages/test-helpers/stage.ts';
import { outcome } from '../token/test-helpers/issuer.ts';
import { explain, verdicts } from '../token/test-helpers/verdicts.ts';
import { A, openCompany } from './test-helpers/company.ts';

const READ = { scope: 'read', resource: A };

let c, group, app, member, outsider;
beforeAll(async () => {
  c = await openCompany();
  ({ user: member, group } = await c.newMember([]));
  outsider = await c.newUser();
  app = await c.newApp({ name: 'Payroll', allowedGroupIds: [group.id], firstParty: true });
});

async function joined() {
  const user = await c.newUser();
  await group.add(user);
  return user;
}

const exchanger = (from, input = {}) =>
  c.newApp({ exchange: { subjectClientIds: [from.id], audiences: [A] }, ...input });

test('a user in none of the groups is told so, and can go back to the app', async () => {
  const page = await c.visit(app, outsider, { ...READ, state: 's1' });
  expect(page.status).toBe(403);
  expect(page.text).toContain('This account has no access to Payroll');
  expect(page.text).toContain(outsider.email);

  const [{ action, fields }] = page.forms;
  expect((await outsider.browser.post(action, { ...fields, decision: 'allow' })).status).toBe(403);
  const { callback } = await outsider.browser.press(page, 'Return to app.example.com');
  expect(fieldsOf(callback)).toMatchObject({ error: 'access_denied', state: 's1' });

  const chinese = await c.visit(app, outsider, { ...READ, ui_locales: 'zh-CN' });
  expect(chinese.text).toContain('此账号无权访问');
  expect((await c.allow(app, outsider, { ...READ, prompt: 'none' })).error).toBe('access_denied');
  expect(outcome(await c.password(app, outsider, READ))).toBe('400 invalid_grant');
});

test('another account can be used from that page', async () => {
  const user = await c.newUser();
  const { links } = await c.visit(app, user, READ);
  const form = await user.browser.open(links.get('Use another account'));
  const { callback } = await user.browser.signIn(form, member.login);
  const { body } = await c.redeem(app, fieldsOf(callback));
  expect(await c.introspect(body.access_token)).toMatchObject({ sub: member.id });
});

test('a device gets the same page', async () => {
  const { page, poll } = await c.connectDevice(app, outsider, READ);
  expect(page.status).toBe(403);
  expect(page.links.has('Use another account')).toBe(true);
  await outsider.browser.press(page, 'Do not connect the device');
  expect(outcome(await poll())).toBe('400 access_denied');
});

test('leaving the group stops codes, tokens and what was exchanged from them', async () => {
  const user = await joined();
  const response = await c.allow(app, user, READ);
  const tokens = (await c.password(app, user, READ)).body;
  const next = await exchanger(app);
  const exchanged = (await c.exchange(next, tokens.access_token)).body;
  const active = async ({ access_token }) =>
    new Set((await c.introspectEverywhere(access_token)).map((it) => it.active));
  expect(await active(exchanged)).toEqual(new Set([true]));
  await group.remove(user);

  expect(await active(tokens)).toEqual(new Set([false]));
  expect(await active(exchanged)).toEqual(new Set([false]));
  expect((await explain(c, exchanged.access_token)).reason).toBe('not_in_allowed_group');
  expect(outcome(await c.exchange(next, tokens.access_token))).toBe('400 invalid_request');
  expect(outcome(await c.redeem(app, response))).toBe('400 invalid_grant');
  expect(await verdicts(c, app, tokens.refresh_token)).toEqual([
    'not_in_allowed_group',
    'inactive',
    'invalid_grant',
  ]);
});

test('what is revoked while its user is out stays revoked when they are back', async () => {
  const user = await joined();
  const kept = (await c.password(app, user, READ)).body;
  const revoked = (await c.password(app, user, READ)).body;
  await group.remove(user);
  await c.post('/revoke', { token: revoked.access_token }, app);
  await group.add(user);
  expect(await c.isActive(kept.access_token)).toBe(true);
  expect(await c.isActive(revoked.access_token)).toBe(false);
});

test("the client gets no outsider's token by exchange, and its own depend on the group", async () => {
  const open = await c.newApp();
  const limited = await exchanger(open, { allowedGroupIds: [group.id] });
  const tokenOf = async (user, client = open) =>
    (await c.password(client, user, READ)).body.access_token;
  expect(outcome(await c.exchange(limited, await tokenOf(outsider)))).toBe('400 invalid_request');

  const user = await joined();
  const original = await tokenOf(user);
  const asSubject = (await c.exchange(limited, original)).body;
  const actor_token = await tokenOf(user, limited);
  const asActor = (await c.exchange(limited, await tokenOf(member), { actor_token })).body;
  expect(await c.isActive(asActor.access_token)).toBe(true);
  await group.remove(user);
  expect(await c.isActive(original)).toBe(true);
  expect(await c.isActive(asSubject.access_token)).toBe(false);
  expect(await c.isActive(asActor.access_token)).toBe(false);
});
