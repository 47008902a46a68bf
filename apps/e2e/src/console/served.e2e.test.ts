import { expect, test } from '@jest/globals';
import { server } from '../harness/index.ts';

const get = (path, init) => fetch(server.url + path, { redirect: 'manual', ...init });

test('a browser at the root is sent to the console, and a program finds nothing there', async () => {
  const browser = await get('/', { headers: { accept: 'text/html,*/*' } });
  expect([browser.status, browser.headers.get('location')]).toEqual([302, `${server.url}/console`]);
  for (const init of [{}, { method: 'POST', body: new Blob(['?'], { type: 'x/y' }) }]) {
    const program = await get('/', init);
    expect([program.status, (await program.json()).error]).toEqual([404, 'not_found']);
  }
});

test('any path under the console gets its page, with a strict policy and a new nonce', async () => {
  const nonces = new Set();
  for (const path of ['/console', '/console/', '/console/apis/https%3A%2F%2Fapi.example.com']) {
    const response = await get(path);
    const policy = response.headers.get('content-security-policy');
    expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|\*|http/);
    expect(response.headers.get('cache-control')).toBe('no-store');
    const [, nonce] = /'nonce-(.+?)'/.exec(policy);
    expect(await response.text()).toContain(`nonce="${nonce}"`);
    nonces.add(nonce);
  }
  expect(nonces.size).toBe(3);
});

test('its files are compressed and cached for good, and nothing else can be read', async () => {
  const [script] = /\/console\/assets\/[\w-]+\.js/.exec(await (await get('/console')).text());
  const gzipped = await get(script);
  expect(gzipped.headers.get('content-encoding')).toBe('gzip');
  expect(gzipped.headers.get('cache-control')).toContain('immutable');
  const plain = await get(script, { headers: { 'accept-encoding': 'gzip;q=0' } });
  expect(plain.headers.get('content-encoding')).toBeNull();
  expect(await plain.text()).toBe(await gzipped.text());
  expect((await get('/console/assets/..%2Fsources.json')).status).toBe(404);
  const missing = await get('/console/assets/gone-0000.js');
  expect([missing.status, missing.headers.get('cache-control')]).toEqual([404, 'no-store']);
});
