import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import axe from 'axe-core';
import { launchChromium } from '../harness/chromium.ts';
import { server } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { openTab, startSite, typeLogin } from './test-helpers/site.ts';
import { createStage, pkce } from './test-helpers/stage.ts';

// Names a folder that is to get a picture of each page.
const { PAGE_SCREENSHOTS } = process.env;

const NOTEBOOK = 'https://notebook.example.com';

let site, chromium;

beforeAll(async () => {
  [site, chromium] = await Promise.all([startSite(), launchChromium()]);
});

afterAll(async () => {
  await chromium?.close();
  site?.stop();
});

async function brandedStage(branding) {
  const stage = await createStage({ name: 'Acme' });
  await stage.mutate('updateTenant', {
    branding,
    scopes: [{ name: 'notes', description: 'Read and edit your notes' }],
    registration: { mode: 'OPEN', scopes: ['openid'] },
  });
  const user = await stage.newUser({ email: 'demo@example.com', name: 'Demo User' });
  const grantTypes = ['AUTHORIZATION_CODE', 'DEVICE_CODE'];
  const client = await stage.newClient({ name: 'Field Notes', grantTypes });
  const headers = { 'user-agent': 'Mozilla/5.0 (Windows NT 10.0) Firefox/140.0' };
  await stage.signIn(new UserAgent({ headers }), client, { scope: 'openid notes' }, user);
  await stage.mutate('createApi', { resource: NOTEBOOK, name: 'Notebook', scopes: ['notes'] });

  const redirect_uris = ['http://127.0.0.1:8123/cb'];
  const registration = await fetch(`${stage.issuer}/register`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ client_name: 'Agent'.repeat(9), redirect_uris }),
  });
  return { stage, user, client, stranger: { id: (await registration.json()).client_id } };
}

test.each([
  ['desktop', { viewport: { width: 900, height: 740 }, locale: 'en-US' }, '#0b6e5c', true],
  [
    'phone',
    { viewport: { width: 320, height: 640 }, locale: 'zh-CN', colorScheme: 'dark' },
    '#ffe600',
    false,
  ],
])(
  'every page on a %s passes axe, fits, and breaks no policy',
  async (look, options, color, hasLogo) => {
    const logoUrl = hasLogo ? `${site.origin}/logo.svg` : undefined;
    const { stage, user, client, stranger } = await brandedStage({ color, logoUrl });
    const page = await openTab(chromium, {
      ...options,
      deviceScaleFactor: PAGE_SCREENSHOTS ? 2 : 1,
    });
    const problems = [];
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) problems.push(message.text());
    });

    async function inspect(name, landmark) {
      await page.locator(landmark).first().waitFor();
      await page.waitForLoadState();
      await page.evaluate(axe.source);
      const found = await page.evaluate(async () => {
        const { violations } = await globalThis.axe.run({ resultTypes: ['violations'] });
        const { scrollWidth, clientWidth } = globalThis.document.documentElement;
        const rules = violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`);
        return scrollWidth > clientWidth ? [...rules, 'overflows'] : rules;
      });
      problems.push(...found.map((problem) => `${name}: ${problem}`));
      if (!PAGE_SCREENSHOTS) return;
      const path = join(PAGE_SCREENSHOTS, `${name}-${look}.png`);
      await page.screenshot({ path, fullPage: true, caret: 'initial' });
    }

    await page.goto(stage.request(client, { scope: 'openid profile email notes' }));
    await inspect('sign-in', '[name=password]');
    expect(await page.getAttribute('html', 'lang')).toBe(hasLogo ? 'en' : 'zh-CN');
    const logoWidths = await page.$$eval('header img', (images) =>
      images.map((it) => it.naturalWidth),
    );
    expect(logoWidths).toEqual(hasLogo ? [40] : []);
    await typeLogin(page, { ...user, password: 'wrong-password' });
    await inspect('sign-in-refused', '[role=alert]');
    await typeLogin(page, user);
    await inspect('consent', '[value=allow]');
    const claims = JSON.stringify({ userinfo: { name: null } });
    await page.goto(stage.request(client, { scope: 'openid notes', resource: NOTEBOOK, claims }));
    await inspect('consent-api', '.api');

    await page.goto(stage.request(stranger, { redirect_uri: undefined, ...pkce().challenge }));
    await inspect('consent-unverified', '.warning');

    const asked = { scope: 'notes', resource: NOTEBOOK };
    const { body } = await stage.tenant.post('/device_authorization', asked, client);
    await page.goto(body.verification_uri_complete);
    await inspect('device', '[name=user_code]');
    await page.click('.primary');
    await inspect('device-consent', '[value=allow]');
    await page.click('[value=allow]');
    await inspect('device-connected', 'main:not(:has(form))');

    const posting = stage.request(client, { response_mode: 'form_post' });
    const html = await (await page.request.get(posting)).text();
    await page.goto('about:blank');
    await page.setContent(html.replace(/<script>.*<\/script>/, ''));
    await inspect('form-post', 'form');

    await page.goto(`${stage.issuer}/account?done=revoked`);
    await inspect('account', '[name=new_password]');
    await page.goto(`${stage.issuer}/logout`);
    await inspect('logout', '.person');
    await page.click('.primary');
    await inspect('signed-out', 'a.primary');

    await page.goto(stage.request(client, { redirect_uri: 'https://other.example' }));
    await inspect('error', 'code');
    await page.goto(`${server.url}/t/nobody-here/account`);
    await inspect('not-found', 'h1');
    expect(problems).toEqual([]);
  },
  300_000,
);
