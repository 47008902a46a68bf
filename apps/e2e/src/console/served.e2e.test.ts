import { expect, test } from '@jest/globals';
import { createTenant, server, waitFor } from '../harness/index.ts';
import { mutate } from './test-helpers/company.ts';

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

test('clients and APIs are searched by name and id, and events by what they name', async () => {
  const tenant = await createTenant();
  await tenant.createClient({ id: 'job_1', name: '50% Off' });
  await tenant.createClient({ id: 'jobs', name: 'Back\\Office' });
  for (const resource of ['https://api.example', 'https://api.example/b']) {
    await mutate(tenant, 'createApi', 'CreateApiInput', { resource, name: 'Orders' });
  }
  const found = async (list, search) => {
    const query = `query ($search: String) { ${list}(search: $search) { nodes { name } } }`;
    return (await tenant.graphql(query, { search })).data[list].nodes.map(({ name }) => name);
  };
  for (const search of ['%', '_', '% oFF'])
    expect(await found('clients', search)).toEqual(['50% Off']);
  expect(await found('clients', 'k\\o')).toEqual(['Back\\Office']);
  expect([await found('apis', 'ORD'), await found('apis', 'e/B')]).toEqual([
    ['Orders', 'Orders'],
    ['Orders'],
  ]);

  const about = 'https://api.example';
  const events = (types) =>
    tenant.graphql(
      'query ($filter: AuditFilter) { auditEvents(filter: $filter) { nodes { data } } }',
      { filter: { types, about } },
    );
  await waitFor(async () => (await tenant.graphql('{ auditIsCurrent }')).data.auditIsCurrent);
  expect((await events(['api.*'])).data.auditEvents.nodes).toMatchObject([
    { data: { resource: about } },
  ]);
  for (const types of [[], ['token.*']]) {
    expect((await events(types)).errors[0].extensions.field).toBe('filter.about');
  }
});
