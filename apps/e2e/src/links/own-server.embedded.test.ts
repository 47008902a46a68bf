// What needs a server of its own: a low limit, and a clock that moves.
import { afterAll, expect, test } from '@jest/globals';
import { createTenantOn, server as shared, startEmbedded, waitFor } from '../harness/index.ts';
import { askForReset, submit } from '../harness/links.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { messagesOf } from '../mail/test-helpers/messages.ts';
import { isSignIn } from '../pages/test-helpers/stage.ts';
import { mutate } from '../tenant-api/test-helpers/furnished.ts';
import { newEmail } from './test-helpers/mail-stage.ts';

const LATER = new URL('../faults/injection/skewed-clock.js?ms=601000', import.meta.url);
const ON_SIGNAL = `process.on('SIGUSR2', () => import(${JSON.stringify(LATER)}))`;

const server = await startEmbedded({
  GRANTLOG_SMTP_URL: shared.env.GRANTLOG_SMTP_URL,
  GRANTLOG_MAIL_FROM: shared.env.GRANTLOG_MAIL_FROM,
  GRANTLOG_LINK_REQUESTS_PER_TENANT: '2',
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(ON_SIGNAL)}`,
});
afterAll(() => server.stop());

const newTenant = () => createTenantOn(server, { signingAlgorithms: ['ES256'] });

test("a tenant's limit stops its pages, but neither its admins nor another tenant", async () => {
  const [tenant, other] = await Promise.all([newTenant(), newTenant()]);
  const ask = ({ issuer }) => askForReset(new UserAgent(), issuer, newEmail());
  const answers = [await ask(tenant), await ask(tenant), await ask(tenant), await ask(other)];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 429, 200]);
  expect(answers[2].headers.has('retry-after')).toBe(true);
  await mutate(tenant, 'sendPasswordReset', { id: (await tenant.createUser()).id });
  expect(await messagesOf(tenant)).toMatchObject([{ kind: 'RESET_PASSWORD' }]);
});

test('a session of over ten minutes must sign in again to change the e-mail address', async () => {
  const [tenant, browser] = [await newTenant(), new UserAgent()];
  const { email: username, password } = await tenant.createUser();
  const open = (path) => browser.open(tenant.issuer + path);
  const form = await browser.signIn(await open('/account/email'), { username, password });
  process.kill(server.pid, 'SIGUSR2');
  await waitFor(async () => isSignIn(await open('/account/email')));
  expect(isSignIn(await open('/account'))).toBe(false);

  const refused = await browser.press(form, 'Send email', { email: newEmail() });
  expect([isSignIn(refused), await messagesOf(tenant)]).toEqual([true, []]);
  const again = await submit(browser, refused, { username, password });
  await browser.press(again, 'Send email', { email: newEmail() });
  expect(await messagesOf(tenant)).toMatchObject([{ kind: 'CONFIRM_NEW_EMAIL' }]);
});
