import { Secret } from 'otpauth';
import { z } from 'zod';
import { ConsoleTab, SIGN_IN, ticketIn } from '../../harness/console-tab.ts';
import { enrolPasskey, promptOn } from '../../harness/passkeys.ts';
import { enrolTotp, type AuthenticatorApp } from '../../harness/totp.ts';
import { StuckError, type Page } from '../../harness/user-agent.ts';
import type { OneTimeKind } from '../checker/history.ts';
import type { Result } from '../workload/http.ts';
import type { User } from '../workload/parties.ts';
import { hashOf } from '../workload/recorder.ts';
import { Roamer } from '../workload/roamer.ts';
import { createUser, newLogin } from '../workload/tenant-calls.ts';
import type { AccountRealm } from './account-realm.ts';
import { formOn, type Credential, type Presentation } from './credential.ts';

/** A message that the server has said it will send, and the credential that it will hold. */
export interface Awaited {
  email: string;
  open(mail: { link: string; code: string }): Promise<Credential>;
}

/** Obtains a new credential. It throws where a fault stops it. */
export type Source = (realm: AccountRealm) => Promise<Credential | Awaited>;

const madeUrl = z.object({ made: z.object({ url: z.string() }) });

/** For a credential that is bound to its browser and page, or needs nothing but itself. */
const asItIs = (kind: OneTimeKind, value: string, presentation: Presentation): Credential => ({
  kind,
  value,
  approach: () => Promise.resolve(presentation),
});

// Each credential has a user of its own, so that no throttle turns a replay away unexamined.
async function newUser({ recorder, tenant }: AccountRealm): Promise<User> {
  const { value } = await createUser(recorder, tenant);
  if (!value) throw new Error('No user was made');
  return value;
}

/** Asks for a message, as one operation that the checker holds against the mailbox. */
async function askForMail(
  { recorder, tenant }: AccountRealm,
  path: string,
  fields: { email: string; password?: string },
): Promise<{ browser: Roamer; waiting: Page }> {
  const browser = new Roamer(recorder);
  const { url, body } = formOn(browser, await browser.open(tenant.issuer + path), fields);
  const startMs = performance.now();
  const waiting = await browser.open(url, { method: 'POST', body });
  if (!waiting.forms.some((form) => 'code' in form.fields)) throw new StuckError(waiting);
  const about = { tenant: tenant.id, subject: hashOf(fields.email), replica: browser.replica };
  const result: Result = { status: waiting.status, retryAfter: false, body: '' };
  await recorder.note({ kind: 'askForMail', ...about, startMs }, result, () => ({
    outcome: 'yes',
  }));
  return { browser, waiting };
}

async function linkCredential(
  { recorder }: AccountRealm,
  browser: Roamer,
  link: string,
): Promise<Credential> {
  const token = new URL(link).searchParams.get('token') ?? '';
  const { password } = newLogin(recorder);
  recorder.secrets.push(token);
  return asItIs('useLink', token, formOn(browser, await browser.open(link), { password }));
}

export const resetLink: Source = async (realm) => {
  const { username: email } = await newUser(realm);
  const { browser } = await askForMail(realm, '/reset', { email });
  return { email, open: ({ link }) => linkCredential(realm, browser, link) };
};

const signUpCode: Source = async (realm) => {
  const { email, password } = newLogin(realm.recorder);
  const { browser, waiting } = await askForMail(realm, '/sign-up', { email, password });
  return {
    email,
    open: async ({ code }) =>
      asItIs('useMailedCode', `${email} ${code}`, formOn(browser, waiting, { code })),
  };
};

const invitationLink: Source = async (realm) => {
  const invite = `mutation ($email: String!) {
    made: createInvitation(input: { email: $email, sendEmail: false }) { url: link }
  }`;
  const { data } = await realm.tenant.graphql(invite, { email: newLogin(realm.recorder).email });
  return linkCredential(realm, new Roamer(realm.recorder), madeUrl.parse(data).made.url);
};

/** A code that follows the password. Each approach is a sign-in of its own. */
const factorCode =
  (kind: OneTimeKind, codeOf: (app: AuthenticatorApp) => string): Source =>
  async (realm) => {
    const { recorder, tenant } = realm;
    const user = await newUser(realm);
    const app = await enrolTotp(new Roamer(recorder), tenant.issuer, user);
    const { recoveryCodes, secret } = app;
    const plainCodes = recoveryCodes.map((code) => code.replaceAll('-', ''));
    const bytes = Buffer.from(Secret.fromBase32(secret).bytes);
    const spellings = [secret, bytes.toString('hex'), bytes.toString('base64url')];
    const code = codeOf(app);
    recorder.secrets.push(code, ...spellings, ...recoveryCodes, ...plainCodes);
    async function approach(): Promise<Presentation> {
      const browser = new Roamer(recorder);
      const step = await browser.signIn(await browser.open(`${tenant.issuer}/account`), user);
      return formOn(browser, step, { code });
    }
    return { kind, value: `${user.id} ${code}`, approach };
  };

const passkeyChallenge: Source = async (realm) => {
  const { recorder, tenant } = realm;
  const passkey = await enrolPasskey(new Roamer(recorder), tenant.issuer, await newUser(realm));
  const browser = new Roamer(recorder);
  const page = await browser.open(`${tenant.issuer}/account`);
  const { action, options } = promptOn(page);
  recorder.secrets.push(options.challenge, ...passkey.recoveryCodes);
  // The counter stays at 0, as a synced passkey's does, so only the challenge can stop a replay.
  const body = new URLSearchParams({ ...page.forms[0]?.fields, credential: passkey.answer(page) });
  return asItIs('useChallenge', options.challenge, {
    browser,
    url: new URL(action, page.url),
    body,
  });
};

const consoleTicket: Source = async ({ recorder, tenant, serverUrl }) => {
  const { data } = await tenant.graphql('mutation { made: createConsoleLink { url } }');
  const ticket = ticketIn(madeUrl.parse(data).made.url);
  recorder.secrets.push(ticket);
  return asItIs('useTicket', ticket, {
    browser: new Roamer(recorder),
    url: `${serverUrl}/graphql`,
    headers: new ConsoleTab(serverUrl).headers(),
    body: JSON.stringify({ query: SIGN_IN, variables: { input: { ticket } } }),
  });
};

export const SOURCES: readonly Source[] = [
  resetLink,
  signUpCode,
  invitationLink,
  factorCode('useTotpCode', (app) => app.nextCode()),
  factorCode('useRecoveryCode', (app) => app.recoveryCodes[0] ?? ''),
  passkeyChallenge,
  consoleTicket,
];
