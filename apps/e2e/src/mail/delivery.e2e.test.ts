import { afterAll, expect, test } from '@jest/globals';
import { sql } from '../audit/test-helpers/store-contents.ts';
import { allMailTo, createTenant, mailTo, waitFor } from '../harness/index.ts';
import { startMailServer } from '../harness/mail-server.ts';
import { mailIn } from '../harness/mailbox.ts';
import { mutate, unique } from '../tenant-api/test-helpers/furnished.ts';
import { changePassword, latestFor, messagesOf, refusing } from './test-helpers/messages.ts';
import { sendTest, useServer, verdictOn } from './test-helpers/messages.ts';

const tenant = await createTenant({ name: 'Acme', signingAlgorithms: ['ES256'] });
const rowOf = async ({ id }) => (await sql('SELECT * FROM mail_messages WHERE id = $1', [id]))[0];
const isSent = ({ status }) => status === 'SENT';
const servers = [];
afterAll(() => Promise.all(servers.map((smtp) => smtp.stop())));

test('a user is told once, in their language, of a new password, and is erased with their mail', async () => {
  const user = await tenant.createUser({ claims: { locale: 'zh-Hans' } });
  await changePassword(tenant, user);
  const before = await sendTest(tenant, user.email.toUpperCase());
  const mail = await mailTo(user.email, /密码/);
  expect(mail.from).toEqual({ name: 'Acme', address: 'id@grantlog.test' });
  expect(mail.text).toContain('由管理员');

  const message = await latestFor(tenant, user, isSent);
  expect(message).toMatchObject({ kind: 'PASSWORD_CHANGED', recipient: user.email, attempts: 1 });
  const row = await rowOf(message);
  expect(row.sealed_content).toBeNull();
  expect(JSON.stringify(row)).not.toContain(user.email);
  expect(await verdictOn(tenant, before)).toMatchObject({ status: 'SENT', route: 'OPERATOR' });
  expect(await allMailTo(user.email)).toHaveLength(2);

  await mutate(tenant, 'eraseUser', { id: user.id });
  expect(await messagesOf(tenant)).toEqual([]);
});

test("at the hourly limit mail waits, and the limit's last tenth is kept for notices", async () => {
  const allowance = (set) =>
    sql(`UPDATE mail_allowances SET ${set} WHERE tenant_id = $1`, [tenant.id]);
  await allowance('used = 900');
  const email = `${unique()}@example.com`;
  const held = await verdictOn(tenant, await sendTest(tenant, email));
  expect(held).toMatchObject({ status: 'PENDING', attempts: 0 });
  expect(held.lastError).toContain('limit of 1000 messages an hour');
  const user = await tenant.createUser();
  await changePassword(tenant, user);
  await mailTo(user.email);

  await allowance('renews_at = now()');
  await mutate(tenant, 'retryMail', { id: held.id });
  expect((await mailTo(email)).subject).toBe('Test message from Acme');
});

test("mail outlasts a failure of the tenant's server, unless it has expired", async () => {
  const logins = [];
  const broken = await startMailServer({ onMailFrom: refusing(451, 'Disk full') });
  const mended = await startMailServer({
    allowInsecureAuth: true,
    onAuth: ({ password }, _, done) => done(null, { user: logins.push(password) }),
  });
  servers.push(broken, mended);
  await useServer(tenant, broken);
  const users = [await tenant.createUser(), await tenant.createUser()];
  for (const user of users) await changePassword(tenant, user);
  const [waiting, late] = await Promise.all(
    users.map((user) => latestFor(tenant, user, ({ attempts }) => attempts > 0)),
  );
  expect(waiting).toMatchObject({
    status: 'PENDING',
    lastError: 'The mail server refused the sender (451): Disk full',
  });
  expect((await rowOf(waiting)).sealed_content).not.toContain('passwordChanged');

  await sql('UPDATE mail_messages SET expires_at = now() WHERE id = $1', [late.id]);
  await useServer(tenant, mended, { username: 'acme', password: 'smtp-secret' });
  expect((await mailIn(mended.folder, users[0].email)).from.address).toBe('own@example.com');
  await waitFor(async () => (await rowOf(late)).status === 'expired');
  expect((await rowOf(late)).sealed_content).toBeNull();
  expect(logins).toEqual(['smtp-secret']);
});
