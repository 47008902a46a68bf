import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { launchChromium } from '../harness/chromium.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { NOTEBOOK, SCREENS } from './test-helpers/screens.ts';
import { openTab, startSite, typeLogin } from './test-helpers/site.ts';
import { createStage } from './test-helpers/stage.ts';

// Names a folder that is to get a picture of each page.
const { PAGE_SCREENSHOTS } = process.env;

// It is sent to every page, so the minified build saves seconds.
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const LINKS = {
  termsUrl: 'https://example.com/terms',
  privacyUrl: 'https://example.com/privacy',
  supportUrl: 'mailto:help@example.com',
};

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
    signIn: { deleteAccount: true },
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

const LOOKS = {
  desktop: {
    tab: { viewport: { width: 1040, height: 740 }, locale: 'en-US' },
    branding: { color: '#0b6e5c' },
    logo: '/logo.svg',
    lang: 'en',
  },
  phone: {
    tab: { viewport: { width: 320, height: 640 }, locale: 'zh-CN', colorScheme: 'dark' },
    branding: { color: '#ffe600', logoOnly: true },
    logo: '/wordmark.svg',
    lang: 'zh-CN',
  },
};

/** Runs in the page. */
async function faultsOfPage() {
  const { axe, document } = globalThis;
  const { violations } = await axe.run({ resultTypes: ['violations'] });
  const { scrollWidth, clientWidth } = document.documentElement;
  return [
    ...violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`),
    ...(scrollWidth > clientWidth ? ['overflows'] : []),
    ...[...document.images].filter((it) => it.naturalWidth === 0).map(() => 'has a broken image'),
  ];
}

test.each(Object.entries(LOOKS))(
  'every page on a %s passes axe, fits, and breaks no policy',
  async (look, { tab, branding, logo, lang }) => {
    const scene = await brandedStage({ ...branding, ...LINKS, logoUrl: site.origin + logo });
    const page = await openTab(chromium, { ...tab, deviceScaleFactor: PAGE_SCREENSHOTS ? 2 : 1 });
    const problems = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) problems.push(message.text());
    });

    for (const [name, landmark, reach] of SCREENS) {
      await reach({ ...scene, page });
      await page.locator(landmark).first().waitFor();
      await page.waitForLoadState();
      await page.evaluate(AXE);
      const found = await page.evaluate(faultsOfPage);
      if ((await page.getAttribute('html', 'lang')) !== lang) found.push('is in another language');
      problems.push(...found.map((problem) => `${name}: ${problem}`));
      if (!PAGE_SCREENSHOTS) continue;
      const path = join(PAGE_SCREENSHOTS, `${name}-${look}.png`);
      await page.screenshot({ path, fullPage: true, caret: 'initial' });
    }
    expect(problems).toEqual([]);
  },
  300_000,
);

test('a button shows the password where scripts run, and is not there otherwise', async () => {
  const stage = await createStage();
  await stage.mutate('updateTenant', { branding: LINKS });
  const plain = await openTab(chromium, { javaScriptEnabled: false });
  await plain.goto(`${stage.issuer}/account`);
  expect(await plain.getByRole('button').allTextContents()).toEqual(['Sign in']);
  expect(await plain.getByRole('link', { name: 'Help' }).getAttribute('href')).toBe(
    LINKS.supportUrl,
  );

  const page = await openTab(chromium);
  await page.goto(`${stage.issuer}/account`);
  const typeOf = () => page.getByLabel('Password').getAttribute('type');
  await page.getByRole('button', { name: 'Show password' }).click();
  expect(await typeOf()).toBe('text');
  await page.getByRole('button', { name: 'Hide password' }).click();
  expect(await typeOf()).toBe('password');
  await typeLogin(page, stage.user);
  await page.getByRole('heading', { name: 'Your account' }).waitFor();
});
