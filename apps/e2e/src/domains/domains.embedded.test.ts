import { runSql } from '@grantlog/local-stores';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { launchChromium } from '../harness/chromium.ts';
import { keepLocalhostOnLoopback, newDomainName, withDns } from '../harness/domains.ts';
import { createTenant, giveDomain, moveIssuer, server } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { openTab, startSite, typeLogin } from '../pages/test-helpers/site.ts';
import { dataOf, mutate, operator, signIn } from '../tenant-api/test-helpers/furnished.ts';
import { versatileClient } from '../tenant-api/test-helpers/furnished.ts';
import { createKey, outcome } from '../token/test-helpers/issuer.ts';
import { change, issuersIn, requestAt, statusOf } from './test-helpers/moving.ts';

const OWN = { grant_type: 'client_credentials' };
const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });

async function claim(tenant, name) {
  const { domain } = await change(
    tenant,
    'addDomain',
    { name },
    'domain { recordName recordValue }',
  );
  return [domain.recordName, domain.recordValue];
}
async function check(tenant, name) {
  const selection = 'domain { verified lastCheck { problem seenValues message } }';
  const { domain } = await change(tenant, 'verifyDomain', { name }, selection);
  return { verified: domain.verified, ...domain.lastCheck };
}

beforeAll(keepLocalhostOnLoopback);

describe('proving a domain', () => {
  let first, second;
  beforeAll(async () => {
    [first, second] = await Promise.all([newTenant(), newTenant()]);
  });

  test('a check says what it saw, and why that was not enough', async () => {
    const [absent, wrong, right] = [newDomainName(), newDomainName(), newDomainName()];
    await claim(first, absent);
    const [wrongName] = await claim(first, wrong);
    const [rightName, value] = await claim(first, right.toUpperCase());
    expect(rightName).toBe(`_grantlog-challenge.${right}`);
    const records = [
      [wrongName, value],
      [wrongName, 'a\\tb'],
      [rightName, 'other'],
      [rightName, value.slice(0, 9), value.slice(9)],
    ];
    await withDns(server, records, async () => {
      expect(await check(first, absent)).toMatchObject({ problem: 'NO_RECORD', seenValues: [] });
      expect(await check(first, wrong)).toMatchObject({
        verified: false,
        problem: 'WRONG_VALUE',
        seenValues: ['a\uFFFDb', value],
      });
      expect(await check(first, right)).toMatchObject({ verified: true, problem: null });
    });
    expect(await change(first, 'moveIssuer', { domain: wrong })).toEqual({
      code: 'CONFLICT',
      field: 'domain',
    });
    expect(await statusOf(`${server.url}/domain-check?domain=${wrong}`)).toBe(404);
    expect(await change(second, 'moveIssuer', { domain: right })).toMatchObject({
      code: 'NOT_FOUND',
    });
    expect(await check(first, right)).toMatchObject({ verified: true, problem: null });
  });

  test('a claim blocks no one, and a used domain passes on only through the operator', async () => {
    const name = newDomainName();
    const theirs = await claim(second, name);
    const { url } = await giveDomain(server, first, name);
    await moveIssuer(first, name);
    const service = await first.createClient({ resourceServer: true });
    const token = (await first.post(`${url}/token`, OWN, service)).body.access_token;

    const ours = await withDns(server, [theirs], async () => {
      expect(await check(second, name)).toMatchObject({ verified: false, problem: 'IN_USE' });
      await change(operator, 'releaseDomain', { name });
      expect(await statusOf(`${url}/jwks`)).toBe(404);
      expect((await check(second, name)).verified).toBe(true);
      return claim(first, name);
    });
    expect((await dataOf(first.graphql('{ tenant { issuer } }'))).tenant.issuer).toBe(first.issuer);
    expect((await first.post('/introspect', { token }, service)).body).toEqual({ active: false });
    expect(outcome(await first.post(`${url}/token`, OWN, service))).toBe('401 invalid_client');

    await mutate(operator, 'deleteTenant', { id: second.id });
    expect(await statusOf(`${server.url}/domain-check?domain=${name}`)).toBe(404);
    await withDns(server, [ours], async () => {
      expect((await check(first, name)).problem).toBe('IN_USE');
      await change(operator, 'releaseDomain', { name });
      expect((await check(first, name)).verified).toBe(true);
    });
  });

  test('a file makes claims and no more, and one that names no domain leaves them', async () => {
    const apply = (configuration) =>
      first.graphql(
        `mutation ($configuration: JSON!) {
          applyConfiguration(input: { configuration: $configuration, prune: true }) { steps { action kind id } }
        }`,
        { configuration },
      );
    const stepsOf = async (file) => (await dataOf(apply(file))).applyConfiguration.steps;
    const listed = async () =>
      (await dataOf(first.graphql('{ domains { nodes { name verified } } }'))).domains.nodes;
    const before = await listed();
    const { configuration } = await dataOf(first.graphql('{ configuration }'));
    expect(configuration.domains).toEqual(before.map(({ name }) => name).sort());
    expect([await stepsOf(configuration), await stepsOf({})]).toEqual([[], []]);
    expect((await apply({ domains: [] })).errors[0].message).toMatch(/verified domain/);

    const verified = before.filter((domain) => domain.verified);
    const name = newDomainName();
    const steps = await stepsOf({ domains: [...verified.map((domain) => domain.name), name] });
    expect(steps.map(({ action }) => action)).toEqual(['delete', 'delete', 'create']);
    expect(new Set(await listed())).toEqual(new Set([...verified, { name, verified: false }]));
  });

  test('checks are limited, and none verifies without a record', async () => {
    const name = newDomainName();
    await claim(first, name);
    const ask = () =>
      change(first, 'verifyDomain', { name }, 'domain { lastCheck { problem message } }');
    const answers = await Promise.all(Array.from({ length: 31 }, ask));
    expect(answers).toContainEqual(expect.objectContaining({ code: 'RATE_LIMITED' }));
    // Another test's DNS server may be up for some of them.
    const problems = answers.flatMap(({ domain }) => domain?.lastCheck.problem ?? []);
    expect(problems.filter((problem) => !['DNS_FAILURE', 'NO_RECORD'].includes(problem))).toEqual(
      [],
    );
  });
});

describe('the URL that a tenant has left', () => {
  let old, moved, client, user, login, openPage;
  const browser = new UserAgent();

  beforeAll(async () => {
    old = await newTenant();
    client = await old.createClient(versatileClient());
    user = await old.createUser();
    login = { username: user.email, password: user.password };
    openPage = await browser.open(requestAt(old.issuer, client));
    const { name } = await giveDomain(server, old);
    // Written directly, since a browser makes no passkey at 127.0.0.1.
    const owner = await old.createUser();
    await runSql(
      server.databaseUrl,
      `INSERT INTO passkeys (tenant_id, id, user_id, credential_id, public_key, rp_id, name,
         backup_eligible, backed_up, counter, created_at)
       SELECT '${old.id}', n, '${owner.id}', n, '', host, 'Key', false, false, 0, now()
       FROM unnest('{127.0.0.1,127.0.0.1,${name},elsewhere.test}'::text[]) WITH ORDINALITY AS made (host, n)`,
    );
    const query = `query ($name: String) {
      previewIssuerMove(domain: $name) { from to passkeysLost passkeysRegained sessionsStartAgain }
    }`;
    const { previewIssuerMove } = await dataOf(old.graphql(query, { name }));
    moved = await moveIssuer(old, name);
    expect(previewIssuerMove).toEqual({
      ...{ from: old.issuer, to: moved.issuer, sessionsStartAgain: true },
      ...{ passkeysLost: 2, passkeysRegained: 1 },
    });
  });

  test('gives a service the issuer that it called, also in an exchange', async () => {
    const tokenAt = async (tenant, form) =>
      (await tenant.post('/token', form, client)).body.access_token;
    for (const [here, there] of [
      [old, moved],
      [moved, old],
    ]) {
      const subject_token = await tokenAt(here, OWN);
      expect(decodeJwt(subject_token)).toMatchObject({ iss: here.issuer, aud: here.issuer });
      const exchanged = await tokenAt(there, {
        grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
        subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
        subject_token,
      });
      expect(decodeJwt(exchanged)).toMatchObject({ iss: there.issuer, aud: there.issuer });
    }
  });

  test('takes assertions and DPoP proofs for the URL that is called, and for no other', async () => {
    const key = await createKey();
    const signer = await old.createClient({ jwks: { keys: [key.jwk] } });
    for (const [here, there] of [
      [old, moved],
      [moved, old],
    ]) {
      const asserting = async (tenant) =>
        outcome(await here.post('/token', { ...OWN, ...(await key.assertion(tenant, signer)) }));
      const proving = async ({ issuer }) =>
        outcome(
          await key.prove(`${issuer}/token`, (dpop) => here.post('/token', OWN, client, dpop)),
        );
      expect([await asserting(here), await proving(here)]).toEqual(['200 ok', '200 ok']);
      expect(await asserting(there)).toBe('401 invalid_client');
      expect(await proving(there)).toBe('400 invalid_dpop_proof');
    }
  });

  test('begins no grant: a password, a device and a pushed request all go to the issuer', async () => {
    const both = [moved.issuer, moved.issuer];
    expect(issuersIn(await signIn(old, client, user))).toEqual(both);

    const device = (await old.post('/device_authorization', { scope: 'openid' }, client)).body;
    expect(device.verification_uri).toBe(`${moved.issuer}/device`);
    const signedIn = new UserAgent();
    await signedIn.answerDevice(device.verification_uri_complete, login);
    const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
    const { device_code } = device;
    expect(issuersIn((await old.post('/token', { grant_type, device_code }, client)).body)).toEqual(
      both,
    );

    const { searchParams } = new URL(requestAt(old.issuer, client));
    const { request_uri } = (await old.post('/par', searchParams, client)).body;
    const { callback } = await signedIn.post(`${old.issuer}/authorize`, {
      client_id: client.id,
      request_uri,
    });
    expect(callback.origin).toBe(moved.issuer);
    expect((await signedIn.authorize(callback, login)).searchParams.get('iss')).toBe(moved.issuer);
  });

  test('says so on a form that was open, and starts no session', async () => {
    const page = await browser.signIn(openPage, login);
    expect([page.status, page.headers.get('set-cookie')]).toEqual([400, null]);
    expect(page.text).toContain('Sign-in has moved');
  });

  test('registers a client, and names itself for its management', async () => {
    await mutate(old, 'updateTenant', { registration: { mode: 'OPEN' } });
    for (const { issuer } of [old, moved]) {
      const response = await fetch(`${issuer}/register`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ redirect_uris: ['https://app.example.com/cb'] }),
      });
      const { client_id, registration_client_uri } = await response.json();
      expect(registration_client_uri).toBe(`${issuer}/register/${client_id}`);
    }
  });

  test('leads Chromium to the domain, where it signs in and reaches its account', async () => {
    const [site, chromium] = await Promise.all([startSite(), launchChromium()]);
    try {
      const redirect_uri = `${site.origin}/cb`;
      const app = await old.createClient(versatileClient({ redirectUris: [redirect_uri] }));
      const tab = await openTab(chromium);
      await tab.goto(requestAt(old.issuer, app, { redirect_uri }));
      await typeLogin(tab, login);
      await tab.getByRole('button', { name: 'Allow' }).click();
      await tab.waitForURL(`${redirect_uri}*`);
      expect(new URL(tab.url()).searchParams.get('iss')).toBe(moved.issuer);

      await tab.goto(`${old.issuer}/account`);
      expect(tab.url()).toBe(`${moved.issuer}/account`);
      expect(await tab.innerText('body')).toContain(user.email);
      const scopes = (await tab.context().cookies()).map(({ domain, path }) => domain + path);
      expect(new Set(scopes)).toEqual(new Set([`${new URL(moved.issuer).hostname}/`]));
    } finally {
      site.stop();
      await chromium.close();
    }
  });
});
