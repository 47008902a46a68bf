import { expect, test } from '@jest/globals';
import { ask, CLIENT_CREDENTIALS, refreshing } from '../audit/test-helpers/scenario.ts';
import { signIn, tokensFor, WEB_CLIENT } from '../audit/test-helpers/scenario.ts';
import { company, mutate } from './test-helpers/company.ts';
import { openConsole } from './test-helpers/tabs.ts';

const tailIs = (tab, state) =>
  tab.page.getByRole('status', { name: 'Live tail' }).getByText(state, { exact: true }).waitFor();

async function explain(tab, pasted, verdict) {
  await tab.field('Token').fill(pasted);
  await tab.press('Explain');
  await tab.page.getByText(verdict).waitFor();
}

export default function auditSuite() {
  test('events are sentences with names, found by filters that stay in the URL', async () => {
    const { tenant, clients, keys } = await company();
    const gone = await tenant.createUser();
    await mutate(tenant, 'eraseUser', 'IdInput', { id: gone.id });
    const tab = await openConsole('/audit');
    const created = tab.row(`The user ${gone.id} (erased user) was created.`);
    await created.getByRole('link', { name: 'First key' }).waitFor();
    await tailIs(tab, 'Live');
    await tab.checkScreen('audit');
    await tab.press('Next');
    await created.waitFor({ state: 'detached' });

    await tab.field('Kind of event').selectOption('Failures');
    await tab.pick('Client', 'Nightly Invoicing');
    await tab.field('Time').selectOption('Last hour');
    expect(tab.path()).toBe(`/audit?kind=failures&client=${clients.invoicing.id}&since=1h`);
    await tab.page.reload();
    const failure = 'failed to authenticate: the secret was wrong.';
    await tab
      .row(`Nightly Invoicing ${failure}`)
      .getByText('grantlog.client.rejected')
      .first()
      .click();
    const raw = await tab.dialog.getByRole('group', { name: 'CloudEvent' }).textContent();
    await tab.dialog.locator('dd').getByText(JSON.parse(raw).data.requestId).waitFor();
    await tab.dialog.getByRole('link', { name: 'IP address' }).click();
    expect(await tab.field('IP address').inputValue()).toBe('127.0.0.1');
    await tab.field('Time').selectOption('Between two times');
    await tab.field('Caused by').selectOption('By an API key');
    await created.waitFor();
    await tab.field('Until').fill('2020-01-01T00:00');
    await created.waitFor({ state: 'detached' });
    expect(tab.path()).toMatch(/by=apiKey.*until=20(19|20)-/);
    await tab.field('Until').fill('');
    await created.waitFor();
    await tab.field('IP address').fill('203.0.113.');
    await tab.page.getByText('Nothing matches').waitFor();

    const auditor = await openConsole('/audit?kind=failures', keys.auditOnly.secret);
    const row = auditor.row(`${clients.invoicing.id} ${failure}`).first();
    await row.waitFor();
    expect(await row.getByRole('link').count()).toBe(0);
  });

  test('the tail pauses, catches up after a lost stream, and keeps one page', async () => {
    const { tenant } = await company();
    const client = await tenant.createClient({ name: 'Rate Poller' });
    const issue = (length) =>
      Promise.all(Array.from({ length }, () => tokensFor(tenant, client, CLIENT_CREDENTIALS)));
    const tab = await openConsole(`/audit?client=${client.id}`);
    const rows = tab.page.locator('tbody tr');
    await tailIs(tab, 'Live');
    await issue(1);
    await tab.row('Rate Poller got an access token for itself.').waitFor();

    await tab.page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
    await tab.press('Pause');
    await issue(1);
    await ask(tenant, 'auditCursor');
    expect(await rows.count()).toBe(2);
    await tab.page.clock.install();
    const endStream = (route) =>
      route.request().headers().accept === 'text/event-stream'
        ? route.fulfill({ contentType: 'text/event-stream', body: '' })
        : route.fallback();
    await tab.page.route('**/graphql', endStream);
    await tab.press('Resume');
    await tailIs(tab, 'Reconnecting');
    await issue(1);
    await tab.page.unroute('**/graphql');
    await tab.page.clock.fastForward(3000);
    await tailIs(tab, 'Live');
    await rows.nth(3).waitFor();

    await issue(24);
    await tab.row('was created').waitFor({ state: 'detached' });
    await tenant.post('/token', CLIENT_CREDENTIALS, { ...client, secret: 'not-its-secret' });
    await tab.row('failed to authenticate').waitFor();
    expect(await rows.count()).toBe(25);
    await tab.press('Next');
    await tab.row('was created').waitFor();
    expect(await rows.count()).toBe(4);
  });

  test('a pasted token has a verdict and a story, is revoked, and is kept nowhere', async () => {
    const { tenant, users } = await company();
    const client = await tenant.createClient({ ...WEB_CLIENT, name: 'Route Planner' });
    const first = await signIn(tenant, client, users.dispatcher);
    let tokens = first;
    for (let count = 0; count < 6; count += 1) {
      tokens = await tokensFor(tenant, client, refreshing(tokens));
    }
    const token = tokens.access_token;
    const tab = await openConsole('/audit/explain');
    await explain(tab, tokens.id_token, 'It looks like an ID token');
    await explain(tab, first.refresh_token, 'It works only once, and has been used.');
    await explain(tab, `"Bearer ${token.slice(0, 50)}\n${token.slice(50)}"`, 'access token works');
    const story = tab.section('Story');
    await story.getByText('Dispatch Lead signed in with a password.').waitFor();
    await story.getByText('Dispatch Lead gave consent to Route Planner').waitFor();
    await story.getByRole('button', { name: 'Show 4 more of the same' }).waitFor();
    const shown = (name) => tab.page.getByRole('group', { name }).textContent();
    expect(JSON.parse(await shown('Claims')).client_id).toBe(client.id);
    await tab.press('Show GraphQL');
    expect(JSON.parse(await shown('Variables'))).toEqual({ token: '********' });
    await tab.press('Hide GraphQL');

    await tab.press('Revoke token');
    await tab.submit('Revoke token', tab.dialog);
    await tab.page.getByRole('alert').getByText('Who and when: API key First key').waitFor();
    expect((await tenant.post('/introspect', { token }, client)).body).toEqual({ active: false });
    await tab.checkScreen('audit-token');
    const kept = await tab.page.evaluate(() => {
      const { location, history, localStorage, sessionStorage } = globalThis;
      return JSON.stringify([location.href, history.state, localStorage, sessionStorage]);
    });
    expect(kept).not.toContain(token.slice(0, 40));

    await tab.go(`/clients/${client.id}/grants`);
    await tab.row('Dispatch Lead').getByRole('link', { name: 'Story' }).click();
    await tab.page.getByText('This grant works').waitFor();
    await tab.press('Revoke grant');
    await tab.submit('Revoke grant', tab.dialog);
    await tab.page.getByText('This grant does not work. It was revoked.').waitFor();
    const refused = await tenant.post('/token', refreshing(tokens), client);
    expect(refused.body.error).toBe('invalid_grant');
    await story.getByRole('button', { name: 'Details' }).last().click();
    await tab.dialog.getByText('This event').waitFor();
    await tab.checkScreen('audit-event');
  });
}
