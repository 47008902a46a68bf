import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { createMemoryStore, moveDomainMark } from '@grantlog/token-state';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createDomainTable } from '../domain-table.ts';
import { domainIn, underSlug } from './own-domains.ts';
import { serve } from './test-helpers/serve.ts';

const VERIFIED = { type: 'grantlog.domain.verified.v1' };

async function serveDomains() {
  const state = createMemoryStore();
  async function rebuild(generation) {
    await state.checkpoints.begin(generation, {});
    await state.checkpoints.markReady(generation);
  }
  await rebuild('first');
  const postgres = { rows: new Map([['id.acme.test', 'acme']]), queries: 0, down: false };
  const domains = createDomainTable(state, {
    async slugs() {
      postgres.queries += 1;
      if (postgres.down) throw new Error('Postgres is down');
      return new Map(postgres.rows);
    },
  });
  const { listener } = await serve({ publicUrl: 'https://id.test:8443' }, [], { domains });

  /** The status, and the domain that the route saw. */
  async function post(host, path) {
    const { port } = listener.address();
    const sent = request({ host: '127.0.0.1', port, path, method: 'POST', headers: { host } });
    const [response] = await once(sent.end(), 'response');
    return [response.statusCode, (await json(response)).domain];
  }
  return { state, rebuild, postgres, post };
}

test('the usual host costs no query, and all made-up hosts together cost one', async () => {
  const { postgres, post } = await serveDomains();
  for (const host of [
    'id.test:8443',
    'id.test',
    'ID.test.:443',
    '10.0.0.1:4000',
    '[::1]',
    'token:4000',
  ]) {
    expect(await post(host, '/t/acme/echo')).toEqual([200, undefined]);
  }
  expect(postgres.queries).toBe(0);
  for (let count = 0; count < 20; count += 1) {
    expect(await post(`h${count}.test`, count % 2 ? '/echo' : '/t/acme/echo')).toEqual([
      count % 2 ? 404 : 200,
      undefined,
    ]);
  }
  expect(await post('ID.acme.test.:8443', '/echo')).toEqual([200, 'id.acme.test']);
  expect(postgres.queries).toBe(1);
});

test('a change counts from the next request, also one made while token state is rebuilt', async () => {
  const { state, rebuild, postgres, post } = await serveDomains();
  expect(await post('one.test', '/echo')).toEqual([404, undefined]);
  postgres.rows.set('one.test', 'one');
  await moveDomainMark(state, VERIFIED);
  expect(await post('one.test', '/echo')).toEqual([200, 'one.test']);

  await state.checkpoints.reset();
  postgres.rows.set('two.test', 'two');
  await moveDomainMark(state, VERIFIED);
  expect(await post('two.test', '/echo')).toEqual([503, undefined]);
  await rebuild('second');
  expect(await post('two.test', '/echo')).toEqual([200, 'two.test']);
});

test("in an outage, known domains and the server's own paths go on, and the rest get a 503", async () => {
  const { state, postgres, post } = await serveDomains();
  await post('id.acme.test', '/echo');
  postgres.down = true;
  await moveDomainMark(state, VERIFIED);
  expect(await post('id.acme.test', '/echo')).toEqual([200, 'id.acme.test']);
  expect(await post('id.acme.test', '/t/other/echo')).toEqual([404, undefined]);
  expect(await post('gateway.internal', '/t/acme/echo')).toEqual([200, undefined]);
  expect(await post('new.test', '/echo')).toEqual([503, undefined]);
});

test('no Host gives a name that is not in it, and no target leaves its slug', () => {
  const hosts = fc.oneof(
    fc.domain(),
    fc.string({ unit: 'binary' }),
    fc.webAuthority({ withPort: true }),
  );
  const check = fc.property(hosts, fc.string(), (host, target) => {
    expect(host.toLowerCase().startsWith(domainIn(host) ?? '')).toBe(true);
    expect(underSlug('acme', target)).toMatch(/^\/t\/acme\//);
  });
  fc.assert(check, { seed: 18 });
});
