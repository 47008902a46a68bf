// What a shared server cannot be made to do: age by an hour, lose a store, or be behind TLS.
import { createCipher, hashPassword } from '@grantlog/keys';
import { UnavailableError } from '@grantlog/runtime';
import { PASSWORD_ONLY } from '@grantlog/tenancy';
import { createMemoryStore, writesOf } from '@grantlog/token-state';
import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { fastify } from 'fastify';
import { app } from './index.ts';

const ISSUER = 'https://id.example.com:8443/t/acme';
const CALLBACK = 'https://app.example.com/cb';
const DOCUMENT = 'https://agent.example.org/client.json';
const LOGIN = { username: 'user@example.com', password: 'a password' };

const user = { id: 'user', email: LOGIN.username, epoch: 0 };
const account = { user, passwordHash: await hashPassword(LOGIN.password, { tenantId: 't' }) };
const client = {
  ...{ id: 'app', name: 'App', source: 'tenant', type: 'confidential', epoch: 1, tokens: {} },
  ...{ grantTypes: ['authorization_code'], redirectUris: [CALLBACK], scopes: [] },
  allowedGroupIds: [],
};
const document = { client_id: DOCUMENT, client_name: 'Agent', redirect_uris: [CALLBACK] };

let server, task, platform, tenant, events, cookies;

beforeEach(async () => {
  events = [];
  cookies = {};
  tenant = {
    ...{ id: 'tenant', slug: 'acme', name: 'Acme', version: 1, epoch: 1, secret: Buffer.alloc(32) },
    ...{ branding: {}, scopes: [], apis: [], sessionSeconds: 86_400, oauthRequestsPerSecond: 1000 },
    tokens: { codeSeconds: 60, accessTokenSeconds: 600 },
    signIn: PASSWORD_ONLY,
    issuerEpoch: 0,
    previousSecrets: [],
    restrictedScopes: [],
    registration: { metadataDocuments: true, scopes: [] },
  };
  const ignore = () => undefined;
  platform = {
    settings: {
      publicUrl: 'https://id.example.com:8443',
      signInFailuresPerAccount: 10,
      signInFailuresPerAddress: 3,
    },
    logger: { warn: ignore, error: ignore },
    log: { append: async (event) => void events.push(event) },
    state: createMemoryStore({ ready: true }),
    outbound: {
      request: async () => ({ status: 200, headers: {}, body: JSON.stringify(document) }),
    },
    directory: {
      loadTenant: async () => tenant,
      loadClient: async () => client,
      loadUser: async () => user,
      findAccount: async (_, login) => (login === user.email ? account : undefined),
      loadConsent: async () => undefined,
      giveConsent: async () => 0,
    },
  };
  server = fastify();
  task = await app(server, platform);
});

afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all([task.stop(), server.close()]);
  await platform.state.close();
});

async function send(request) {
  const response = await server.inject({ cookies, ...request });
  for (const { name, value } of response.cookies) cookies[name] = value;
  const { location } = response.headers;
  return location?.startsWith('/') ? send({ url: location }) : response;
}

const authorize = (query = 'client_id=app') =>
  send({ url: `/t/acme/authorize?response_type=code&${query}` });

function submit({ body }, path, fields, remoteAddress = undefined) {
  const flow = /name="flow" value="([^"]+)"/.exec(body)[1];
  const payload = new URLSearchParams({ flow, ...fields }).toString();
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return send({ method: 'POST', url: `/t/acme/${path}`, headers, payload, remoteAddress });
}

const allow = (page) => submit(page, 'consent', { decision: 'allow' });
const consentPage = async (query) => submit(await authorize(query), 'sign-in', LOGIN);
const ofType = (name) => events.filter(({ type }) => type === `grantlog.${name}.v1`);

test('behind TLS, cookies are Secure and the issuer comes from the settings', async () => {
  const page = await authorize();
  expect(page.cookies).toMatchObject([{ secure: true, name: expect.stringMatching(/^__Secure-/) }]);
  const { headers } = await allow(await submit(page, 'sign-in', LOGIN));
  expect(new URL(headers.location).searchParams.get('iss')).toBe(ISSUER);
});

test('a page left open for an hour offers to start again, and signs no one in', async () => {
  const page = await authorize();
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  const { statusCode, body } = await submit(page, 'sign-in', LOGIN);
  expect([statusCode, events]).toEqual([400, []]);
  expect(body).toMatch(
    /has expired[^]*href="\/t\/acme\/authorize\?response_type=code&amp;client_id=app"/,
  );
});

test('two clicks log one grant, and a click after the code has expired logs nothing', async () => {
  const page = await consentPage();
  await Promise.all([allow(page), allow(page)]);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 120_000);
  expect((await allow(page)).body).toContain('already finished');
  expect(ofType('grant.authorized')).toHaveLength(1);
});

test('a failed append is a 503 page whose form can be sent again, even if the event lands', async () => {
  const page = await consentPage();
  jest.spyOn(platform.log, 'append').mockImplementationOnce(async (event) => {
    await platform.state.apply(tenant.id, writesOf(event));
    throw new UnavailableError('The log gave no answer');
  });
  const outage = await allow(page);
  expect([outage.statusCode, outage.headers['retry-after']]).toEqual([503, '1']);
  expect(outage.body).toMatch(/Acme[^]*Temporarily unavailable[^]*Try again/);
  expect((await allow(outage)).headers.location).toContain(`${CALLBACK}?code=`);
});

test.each([
  ['state', 'read'],
  ['directory', 'findAccount'],
])('with %s down, sign-in is a 503 page that holds no password or code', async (store, call) => {
  const page = await authorize();
  jest.spyOn(platform[store], call).mockRejectedValue(new UnavailableError('It is down'));
  const { statusCode, body } = await submit(page, 'sign-in', { ...LOGIN, code: 'recovery-code' });
  expect(statusCode).toBe(503);
  expect(body).not.toContain('recovery-code');
  expect(body).not.toContain(LOGIN.password);
});

test('failures from one IP address, whatever the names, throttle that IP address alone', async () => {
  const page = await authorize();
  for (const username of ['a', 'b', 'c']) {
    await submit(page, 'sign-in', { username, password: 'guess' }, '192.0.2.1');
  }
  expect((await submit(page, 'sign-in', LOGIN, '192.0.2.1')).statusCode).toBe(429);
  expect((await submit(page, 'sign-in', LOGIN, '192.0.2.2')).body).toContain('Allow');
});

test('a suspended tenant shows no form', async () => {
  tenant.suspended = true;
  const { statusCode, body } = await authorize();
  expect([statusCode, body.includes('<form')]).toEqual([403, false]);
});

test('a client with a metadata document is unverified, and shown with the host that published it', async () => {
  const pkce = `code_challenge=${'a'.repeat(43)}&code_challenge_method=S256`;
  const page = await consentPage(`client_id=${DOCUMENT}&${pkce}`);
  expect(page.body).toMatch(/Unverified[^]*agent\.example\.org[^]*app\.example\.com/);
  expect((await allow(page)).headers.location).toContain(`${CALLBACK}?code=`);
  expect((await authorize(`client_id=${DOCUMENT}.other&${pkce}`)).statusCode).toBe(400);
});

describe('the steps of a sign-in', () => {
  const HOUR = 3600;
  const asking = (query) => authorize(`client_id=app&prompt=consent&${query}`);
  const enterCode = (page) => submit(page, 'sign-in/second-factor', { code: '123456' });
  const openAccount = (path = '') => send({ url: `/t/acme/account${path}` });
  const headingOf = ({ body }) => /<h1>([^<]*)/.exec(body)[1];
  const sessions = () => ofType('session.started').map(({ data }) => data.session);
  const signInFully = async () => enterCode(await consentPage());
  const wait = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + seconds * 1000);

  async function grantFrom(page) {
    await allow(page);
    return ofType('grant.authorized').at(-1).data.grant;
  }

  beforeEach(() => {
    wait(0);
    tenant.signIn = { ...PASSWORD_ONLY, secondFactor: 'optional' };
    platform.directory.factors = {
      summary: async () => ({ totp: true, passkeyHosts: [], recoveryCodes: 10, stamp: 'a' }),
      useCode: async () => ({ outcome: 'accepted' }),
    };
  });

  test('start no session before the second factor, and drop the waiting proofs then', async () => {
    const page = await consentPage();
    expect([headingOf(page), sessions()]).toEqual(['Enter your code', []]);
    expect(headingOf(await allow(page))).toBe('Enter your code');
    expect(headingOf(await openAccount())).toBe('Sign in');
    expect(await grantFrom(await enterCode(page))).toMatchObject({ acr: 'mfa' });
    expect(cookies['__Secure-grantlog_proofs']).toBe('');
  });

  test.each([
    ['ten minutes', () => wait(600)],
    ['a sign-out', () => send({ url: '/t/acme/logout' })],
    ["the tenant's revocation", () => (tenant.epoch += 1)],
    [
      "the user's revocation",
      () => (platform.directory.loadUser = async () => ({ ...user, epoch: 1 })),
    ],
    ['disabling', () => (platform.directory.loadUser = async () => ({ ...user, disabled: true }))],
  ])('forget a password after %s', async (_, happen) => {
    const page = await consentPage();
    await happen();
    expect([headingOf(await enterCode(page)), sessions()]).toEqual(['Sign in', []]);
  });

  test('take no code in place of the password', async () => {
    await consentPage();
    expect([headingOf(await enterCode(await authorize())), sessions()]).toEqual(['Sign in', []]);
  });

  test("step up with no password, and keep the session's id, end and age", async () => {
    tenant.signIn = PASSWORD_ONLY;
    await consentPage();
    wait(HOUR);
    tenant.signIn = { ...PASSWORD_ONLY, secondFactor: 'optional' };
    const grant = await grantFrom(await enterCode(await asking('acr_values=mfa')));
    const [{ id, expiresAt, authTime, hash }, second] = sessions();
    expect(second).toMatchObject({ id, expiresAt });
    expect(second.hash).not.toBe(hash);
    expect(grant).toMatchObject({ acr: 'mfa', amr: ['pwd', 'otp', 'mfa'], authTime });
  });

  test('ask for both factors again under max_age=0, in the same second', async () => {
    await signInFully();
    const page = await submit(await asking('max_age=0'), 'sign-in', LOGIN);
    expect(headingOf(await allow(page))).toBe('Enter your code');
    expect(await grantFrom(await enterCode(page))).toMatchObject({ acr: 'mfa' });
  });

  test('judge max_age once for a request', async () => {
    await signInFully();
    const page = await asking('max_age=60');
    wait(120);
    expect(await grantFrom(page)).toMatchObject({ authTime: sessions()[0].authTime });
    expect(headingOf(await asking('max_age=60'))).toBe('Sign in');
  });

  test('do not let a new password extend an old second factor', async () => {
    await signInFully();
    wait(23 * HOUR);
    await submit(await asking('max_age=0'), 'sign-in', LOGIN);
    expect((await asking('')).body).toContain('Allow');
    wait(HOUR);
    expect(headingOf(await asking(''))).toBe('Enter your code');
  });

  test('ask again before a change of factors, and lead back to it', async () => {
    await signInFully();
    wait(600);
    const page = await submit(await openAccount('/recovery-codes'), 'sign-in', LOGIN);
    expect(headingOf(await openAccount('/recovery-codes'))).toBe('Enter your code');
    expect((await enterCode(page)).body).toContain('action="/t/acme/account/recovery-codes"');
  });

  test("take the answer to the first release's consent page, which records no progress", async () => {
    tenant.signIn = PASSWORD_ONLY;
    const cipher = createCipher(tenant.secret);
    const [, sent] = /name="flow" value="([^"]+)"/.exec(
      (await consentPage('client_id=app&prompt=login')).body,
    );
    const { progress, ...released } = JSON.parse(cipher.decrypt('page flow v1', sent));
    expect(progress.proved).toEqual(['password']);
    const flow = cipher.encrypt('page flow v1', JSON.stringify(released));
    const { headers } = await allow(await send({ url: `/t/acme/consent?flow=${flow}` }));
    expect(headers.location).toContain(`${CALLBACK}?code=`);
  });
});

describe.each([
  ['/set-password', 'setPassword', 'Your password was set'],
  ['/delete', 'erase', 'Your account was deleted'],
])('the form at /account%s', (path, change, news) => {
  const url = `/t/acme/account${path}`;

  function post({ body }) {
    const password = 'plum-kettle-47';
    const [, csrf] = /name="csrf" value="([^"]+)"/.exec(body);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    return send({
      method: 'POST',
      url,
      headers,
      payload: `${new URLSearchParams({ csrf, password })}`,
    });
  }

  beforeEach(() => {
    tenant.signIn = { ...PASSWORD_ONLY, deleteAccount: true };
    Object.assign(platform.directory, {
      ownAccounts: { [change]: jest.fn(async () => user) },
      listConsents: async () => [],
      factors: {
        list: async () => [],
        summary: async () => ({ totp: false, passkeyHosts: [], recoveryCodes: 0 }),
      },
    });
  });

  test('needs a sign-in of the last ten minutes, and is shown again after one', async () => {
    await consentPage();
    const form = await send({ url });
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 601_000);
    const again = await submit(await post(form), 'sign-in', LOGIN);
    expect(platform.directory.ownAccounts[change]).not.toHaveBeenCalled();
    expect((await post(again)).body).toContain(news);
    expect(platform.directory.ownAccounts[change]).toHaveBeenCalledTimes(1);
  });
});
