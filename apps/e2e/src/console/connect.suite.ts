import { freePort } from '@grantlog/local-stores';
import { afterEach, expect, test } from '@jest/globals';
import { createTenant, giveDomain, moveIssuer, server, waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { typeLogin } from '../pages/test-helpers/site.ts';
import { company } from './test-helpers/company.ts';
import { codeIn, runShownCode, stopShownCode } from './test-helpers/shown-code.ts';
import { openConsole } from './test-helpers/tabs.ts';

const LOGIN = { username: 'mara@example.com', password: 'plum-kettle-harbour' };
const localUrl = async () => `http://127.0.0.1:${await freePort()}`;
const shown = async (tab, title) => JSON.parse(await codeIn(tab, title));

async function connect(tab, kind, fields = {}) {
  await tab.openMenu('Clients');
  await tab.page.getByRole('link', { name: 'Connect an app' }).click();
  await tab.page
    .getByRole('main')
    .getByRole('link', { name: new RegExp(`^${kind}`) })
    .click();
  for (const [label, value] of Object.entries(fields)) await tab.field(label).fill(value);
  await tab.submit('Create');
  return tab.field('Client ID').inputValue();
}

async function signInByPopup(tab, answer) {
  const opening = tab.page.context().waitForEvent('page');
  await tab.press('Try a sign-in');
  const popup = await opening;
  const closing = popup.waitForEvent('close');
  await typeLogin(popup, LOGIN);
  if (answer) await popup.getByRole('button', { name: answer }).click({ noWaitAfter: true });
  await closing;
}

export default function connectSuite() {
  afterEach(stopShownCode);

  test("a web app's code signs the first user in, and its secret is shown once", async () => {
    const tenant = await createTenant({ name: 'Harborline Freight' });
    const tab = await openConsole('/connect', tenant.apiKey);
    await tab.heading('Connect an app');
    await tab.checkScreen('connect-kind');
    await tab.page.getByRole('link', { name: 'Server-side web app' }).click();
    await tab.field('URL of the app').fill('http://portal.example.com');
    await tab.submit('Create');
    expect(await tab.field('URL of the app').getAttribute('aria-invalid')).toBe('true');
    await tab.checkScreen('connect-details');
    const url = await localUrl();
    await tab.field('URL of the app').fill(url);
    const { input } = await tab.submit('Create');
    expect(input.redirectUris).toEqual([`${url}/callback`]);
    const secret = await tab.field('Client secret').inputValue();
    const app = await runShownCode(tab);

    await tab.press('Create a user');
    await tab.field('E-mail address').fill(LOGIN.username);
    await tab.field('Password').fill(LOGIN.password);
    await tab.submit('Create', tab.dialog);
    await tab.section('First user').waitFor({ state: 'detached' });
    await app.prints(/Listening/);
    const browser = new UserAgent();
    const back = await browser.authorize((await browser.open(url)).callback, LOGIN);
    await browser.request(back);
    expect(await (await browser.request(url)).text()).toBe(`Signed in as ${LOGIN.username}`);

    await tab.press('Add callback');
    await tab.submit('Add callback', tab.dialog);
    await signInByPopup(tab);
    expect(await shown(tab, 'UserInfo')).toMatchObject({ email: LOGIN.username });

    await tab.page.getByRole('link', { name: 'Go to the client' }).click();
    await tab.openTab('Quick start');
    await tab.page.getByText('in place of YOUR_CLIENT_SECRET').waitFor();
    expect(await codeIn(tab, 'Run')).toBe('CLIENT_SECRET=YOUR_CLIENT_SECRET node app.mjs');
    expect(await tab.page.content()).not.toContain(secret);
    await tab.field('Built with').selectOption('Auth.js');
    await tab.press('Add redirect URI');
    expect((await tab.submit('Add redirect URI', tab.dialog)).input.redirectUris).toEqual([
      `${url}/callback`,
      `${server.url}/console/try-it`,
      `${url}/auth/callback/grantlog`,
    ]);
  });

  test("Try it works at a tenant's own domain, only while the client lists the callback", async () => {
    let tenant = await createTenant({ name: 'Harborline Freight' });
    tenant = await moveIssuer(tenant, (await giveDomain(server, tenant)).name);
    const user = await tenant.createUser({ email: LOGIN.username, password: LOGIN.password });
    const tab = await openConsole('/clients', tenant.apiKey);
    const id = await connect(tab, 'Native', { 'Redirect URI': 'com.example.app:/callback' });
    const callbackStatus = async () => {
      const query = new URLSearchParams({
        client_id: id,
        redirect_uri: `${server.url}/console/try-it`,
      });
      return (await fetch(`${tenant.issuer}/authorize?${query}`, { redirect: 'manual' })).status;
    };
    expect(await callbackStatus()).toBe(400);
    await tab.press('Add callback');
    await tab.submit('Add callback', tab.dialog);
    expect(await callbackStatus()).not.toBe(400);

    await signInByPopup(tab, 'Deny');
    await tab.page.getByText('The user chose Deny').waitFor();
    await signInByPopup(tab, 'Allow');
    const claims = { iss: tenant.issuer, sub: user.id };
    expect((await shown(tab, 'ID token')).claims).toMatchObject({ ...claims, aud: id });
    expect((await shown(tab, 'Access token')).claims).toMatchObject(claims);
    expect(await shown(tab, 'UserInfo')).toMatchObject({ email: LOGIN.username });
    const query = 'query ($id: ID) { grants(clientId: $id) { nodes { id } } }';
    const grant = await waitFor(
      async () => (await tenant.graphql(query, { id })).data.grants.nodes[0],
    );
    const story = tab.page.getByRole('link', { name: "See this grant's story" });
    expect(await story.getAttribute('href')).toBe(`/console/audit/grants/${grant.id}`);
    const kept = await tab.page.evaluate(
      'JSON.stringify([localStorage, sessionStorage, location])',
    );
    expect(kept).not.toContain('eyJ');
    await tab.checkScreen('connect-code');

    await tab.press('Remove callback');
    await tab.submit('Remove callback', tab.dialog);
    expect(await callbackStatus()).toBe(400);
  });

  test('the code of a device, an API, a service and a desktop app runs as it is shown', async () => {
    const tenant = await createTenant();
    await tenant.createUser({ email: LOGIN.username, password: LOGIN.password });
    // The device comes first, so that the rest is done while it waits to poll.
    const deviceTab = await openConsole('/clients', tenant.apiKey);
    deviceTab.allowErrors(/status of 400/);
    await connect(deviceTab, 'Device');
    const device = await runShownCode(deviceTab);
    await deviceTab.press('Try a device sign-in');
    const link = deviceTab.page.getByRole('link', { name: 'Open the sign-in page' });
    await new UserAgent().answerDevice(await link.getAttribute('href'), LOGIN);
    await new UserAgent().answerDevice(await device.prints(/http\S+(?= and)/), LOGIN);

    const tab = await openConsole('/clients', tenant.apiKey);
    const resource = await localUrl();
    await connect(tab, 'API', { 'URL of the API': resource });
    await tab.page.getByText("requireToken('read')").waitFor();
    const api = await runShownCode(tab);
    const id = await connect(tab, 'Machine');
    const secret = await tab.field('Client secret').inputValue();
    await (await runShownCode(tab)).prints(/"access_token":"eyJ/);
    await tab.field('Built with').selectOption('Node.js service');
    await (await runShownCode(tab)).prints(/^eyJ/);
    await tab.press('Get a token');
    expect((await shown(tab, 'Access token')).claims).toMatchObject({ sub: id, scope: 'read' });

    await api.prints(/Listening/);
    const form = { grant_type: 'client_credentials', resource };
    const { body } = await tenant.post('/token', form, { id, secret });
    const headers = { authorization: `Bearer ${body.access_token}` };
    expect(await (await fetch(resource, { headers })).json()).toEqual({ caller: id });
    expect((await fetch(resource)).status).toBe(401);

    await tab.page.reload();
    tab.allowErrors(/status of 40[01]/);
    await tab.field('Client secret').fill('not the secret');
    await tab.press('Get a token');
    await tab.page.getByText('The secret is wrong').waitFor();

    await connect(tab, 'Native', { 'Redirect URI': `${await localUrl()}/callback` });
    const app = await runShownCode(tab);
    await fetch(await new UserAgent().authorize(await app.prints(/http\S+(?=\n)/), LOGIN));
    await app.prints(/mara@example.com/);

    await device.prints(/mara@example.com/);
    expect(await shown(deviceTab, 'UserInfo')).toMatchObject({ email: LOGIN.username });
  });

  test('a read-only role gets the code, and no control that changes the client', async () => {
    const { tenant, keys } = await company();
    const { id } = await tenant.createClient({
      name: 'Dock Scheduler',
      grantTypes: ['AUTHORIZATION_CODE'],
      redirectUris: ['https://dock.example.com/login/oauth2/code/grantlog'],
    });
    const tab = await openConsole(`/clients/${id}/quick-start?stack=spring`, keys.readOnly.secret);
    expect(await codeIn(tab, 'src/main/resources/application.yaml')).toContain(id);
    expect(await tab.page.getByRole('button', { name: /^Add / }).count()).toBe(0);
  });
}
