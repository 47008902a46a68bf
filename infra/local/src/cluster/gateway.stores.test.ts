import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { freePort, scratchFolder, ensureSystemPackages, waitFor } from '@grantlog/local-stores';
import { createLogger, loadSettings, startServer } from '@grantlog/service';
import { Registry } from 'prom-client';
import { gateway } from './gateway.ts';

const servers = [];
let front;
let received = [];
let endStream;
let servicePort;

async function backend(service) {
  const server = createServer((request, response) => {
    received.push(request.url);
    if (request.url.includes('crash')) return request.socket.destroy();
    if (request.url.includes('stream')) {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
      return (endStream = () => response.end());
    }
    response.end(JSON.stringify({ service, url: request.url }));
  });
  const port = await freePort();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  servers.push(server);
  return `http://127.0.0.1:${port}`;
}

beforeAll(async () => {
  await ensureSystemPackages(['nginx']);
  const folder = scratchFolder('gateway');
  servicePort = await freePort();
  const upstreams = {
    authorize: [await backend('authorize')],
    token: [await backend('token'), await backend('token')],
    introspection: [`http://127.0.0.1:${servicePort}`, await backend('introspection')],
    'tenant-api': [await backend('tenant-api')],
  };
  const logFile = join(folder, 'gateway.log');
  front = await gateway({ folder, logFile, upstreams, host: '127.0.0.1', port: await freePort() });
  await front.start();
});

afterAll(async () => {
  await front?.stop();
  for (const server of servers) server.close().closeAllConnections();
});

const post = (path, body = 'a=b') => fetch(front.url + path, { method: 'POST', body });

describe('the gateway', () => {
  test.each([
    ['authorize', '/t/acme/authorize?state=a%20b%2F'],
    ['authorize', '/t/acme/account/sessions'],
    ['authorize', '/t/acme/device'],
    ['authorize', '/t/acme/metrics'],
    ['tenant-api', '/console/users'],
    ['token', '/t/acme/device_authorization'],
    ['token', '/t/acme/.well-known/openid-configuration'],
    ['token', '/.well-known/oauth-authorization-server/t/acme'],
    ['introspection', '/t/acme/userinfo'],
    ['tenant-api', '/graphql'],
    ['tenant-api', '/t/acme/register/client-1'],
  ])('sends %s the path %s unchanged', async (service, url) => {
    expect(await (await fetch(front.url + url)).json()).toEqual({ service, url });
  });

  test.each(['/metrics', '/%6detrics', '//metrics', '/a/%2e%2e/metrics', '/.gateway/unavailable'])(
    'shows nothing at %s',
    async (path) => {
      const response = await fetch(front.url + path);
      expect([response.status, (await response.json()).error]).toEqual([404, 'not_found']);
    },
  );

  test('names what is wrong with input that it cannot take', async () => {
    const long = 'x'.repeat(40_000);
    for (const [status, cause, request] of [
      [413, /body/, () => post('/graphql', 'x'.repeat(3_000_000))],
      [414, /query/, () => fetch(`${front.url}/t/acme/authorize?state=${long}`)],
      [431, /headers/, () => fetch(`${front.url}/graphql`, { headers: { cookie: long } })],
      [400, /malformed/, () => fetch(`${front.url}/t/%00/token`)],
    ]) {
      const response = await request();
      expect(response.status).toBe(status);
      expect((await response.json()).error_description).toMatch(cause);
    }
  });

  test('passes a body too large for its buffers by default', async () => {
    expect((await post('/graphql', 'x'.repeat(100_000))).status).toBe(200);
  });

  test('passes an event on while its stream is open', async () => {
    const reader = (await fetch(`${front.url}/graphql?stream`)).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('data: 1\n\n');
    endStream();
  });

  test('takes a POST past a replica that is down', async () => {
    for (let turn = 0; turn < 4; turn++) expect((await post('/t/a/revoke')).status).toBe(200);
  });

  test('never sends a POST twice, answers 503, and logs its method but no query', async () => {
    received = [];
    const response = await post('/t/acme/token?crash&code=secret-code');
    expect(received).toHaveLength(1);
    expect([response.status, response.headers.get('retry-after')]).toEqual([503, '1']);
    expect((await response.json()).error).toBe('temporarily_unavailable');
    const log = () => readFileSync(front.logFile, 'utf8');
    await waitFor('a log line', () => log().includes('"path":"/t/acme/token"'));
    expect(log()).toContain('"method":"POST","path":"/t/acme/token"');
    expect(log()).not.toMatch(/secret-code|xxxx/);
  });

  // A request that crossed with the service's own close would be lost.
  test('is the one to close its idle connection to a service that stops', async () => {
    const settings = { ...loadSettings({}), port: servicePort, drainSeconds: 0 };
    const logger = createLogger(settings, 'test');
    const stopping = new AbortController().signal;
    let closedBy;
    async function app(scope) {
      scope.post('/t/a/revoke', async ({ socket }) => {
        closedBy = new Promise((resolve) => {
          socket.on('end', () => resolve('the gateway')).on('close', () => resolve('the service'));
        });
        return {};
      });
      return { stop: async () => undefined };
    }
    const host = { settings, logger, stopping, metrics: new Registry() };
    const service = await startServer(host, [app], async () => []);
    while (!closedBy) await (await post('/t/a/revoke')).text();
    await service.stop();
    expect(await closedBy).toBe('the gateway');
  });
});
