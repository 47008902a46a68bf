import { beforeAll, expect, test } from '@jest/globals';
import { createTenant, server } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { mutate } from '../tenant-api/test-helpers/furnished.ts';

const accept = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const browser = new UserAgent({ headers: { accept } });
let tenant;

beforeAll(async () => {
  tenant = await createTenant({ name: 'Quince' });
  await mutate(tenant, 'updateTenant', { branding: { color: '#0b6e5c' } }, '__typename');
});

test.each([
  ['GET', '/acount', 404],
  ['GET', '/account/nothing/here', 404],
  ['POST', '/nothing', 404],
  ['GET', '/account/password', 405],
])("a browser's %s of %s under an issuer gets the tenant's page", async (method, path, status) => {
  const page = await browser.open(tenant.issuer + path, { method });
  expect([page.status, page.text]).toEqual([
    status,
    expect.stringMatching(/Quince Page not found/),
  ]);
  expect(page.links.get('Your account').href).toBe(`${tenant.issuer}/account`);
  expect(page.headers.get('allow')).toBe(status === 405 ? 'POST' : null);
});

test('that page is in the language of the request or of the browser', async () => {
  const asked = await browser.open(`${tenant.issuer}/nothing?ui_locales=zh`);
  const usual = await browser.open(`${server.url}/nothing`, {
    headers: { 'accept-language': 'zh' },
  });
  for (const { text } of [asked, usual]) expect(text).toContain('找不到页面');
});

test.each(['/nothing', '/t/nobody-here', '/t/nobody-here/nothing', '/t/', '/x%0d%0ay'])(
  'a browser at %s gets a page with no brand',
  async (path) => {
    const { status, text } = await browser.open(server.url + path);
    expect([status, text]).toEqual([404, 'Page not found Check the URL and try again.']);
  },
);

test.each(['', '/'])('a browser at the issuer%s is sent to the account page', async (end) => {
  const { url } = await browser.open(tenant.issuer + end);
  expect(url.href).toBe(`${tenant.issuer}/account`);
});

test.each(['*/*', 'application/json, text/html', 'text/html, image/gif, image/jpeg, */*; q=.2'])(
  'a program that accepts %s gets JSON',
  async (accept) => {
    for (const url of [tenant.issuer, `${tenant.issuer}/nothing`, `${server.url}/nothing`]) {
      const response = await fetch(url, { headers: { accept } });
      expect([response.status, (await response.json()).error]).toEqual([404, 'not_found']);
    }
  },
);

test("there is a favicon, and under an issuer it is the tenant's", async () => {
  const plain = await fetch(`${server.url}/favicon.ico`);
  expect([plain.status, plain.headers.get('content-type')]).toEqual([200, 'image/svg+xml']);
  const own = await (await fetch(`${tenant.issuer}/favicon.ico`)).text();
  expect(own).toMatch(/#0b6e5c.*>Q</);
  expect((await browser.open(tenant.issuer)).html).toContain(`base64,${btoa(own)}"`);
});
