import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { makeCertificate, scratchFolder } from '@grantlog/local-stores';
import { afterEach, expect, test } from '@jest/globals';
import { createOutbound } from './outbound.ts';

// Every URL and every resolver's answer here leads to a server of this file, guarded or not.
const cleanups = [];
afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

async function serve(handler, tls?) {
  const server = tls ? https.createServer(tls, handler) : http.createServer(handler);
  const seen = { port: 0, connections: 0 };
  server.on('connection', () => (seen.connections += 1));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => server.close().closeAllConnections());
  seen.port = server.address().port;
  return seen;
}

function client(options = {}) {
  const resolve = async () => ['127.0.0.1'];
  const outbound = createOutbound({ allowedRanges: ['127.0.0.1'], resolve, ...options });
  cleanups.push(outbound.close);
  return (request) => outbound.request({ timeoutMs: 60_000, ...request });
}

test('an allowed address gets the request, after one look-up', async () => {
  const { port } = await serve((request, response) => request.pipe(response.writeHead(201)));
  const asked = [];
  const request = client({ resolve: async (name) => (asked.push(name), ['127.0.0.1']) });
  const response = await request({ url: `http://localhost:${port}/`, method: 'POST', body: 'é' });
  expect(response).toMatchObject({ status: 201, body: 'é' });
  expect(asked).toEqual(['localhost']);
});

test.each(['localhost', '127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'])(
  'no connection is made to %s unless it is allowed',
  async (host) => {
    const server = await serve((_, response) => response.end());
    const sent = client({ allowedRanges: [] })({ url: `https://${host}:${server.port}/` });
    await expect(sent).rejects.toMatchObject({ failure: 'refused' });
    expect(server.connections).toBe(0);
  },
);

test('a redirect is returned and not followed', async () => {
  const target = await serve((_, response) => response.end());
  const location = `http://127.0.0.1:${target.port}/`;
  const { port } = await serve((_, response) => response.writeHead(307, { location }).end());
  expect((await client()({ url: `http://127.0.0.1:${port}/` })).status).toBe(307);
  expect(target.connections).toBe(0);
});

test('a large response fails, unless its body is not wanted', async () => {
  const { port } = await serve((_, response) => response.write('x'.repeat(2000)));
  const url = `http://127.0.0.1:${port}/`;
  await expect(client()({ url, maxBytes: 1000 })).rejects.toMatchObject({ failure: 'too_large' });
  expect(await client()({ url, maxBytes: 0 })).toMatchObject({ status: 200, body: '' });
});

test('the time limit covers the look-up, the headers and the body', async () => {
  const { port } = await serve((request, response) => request.url === '/' || response.write('x'));
  const stuck = client({ resolve: () => new Promise(() => undefined) });
  for (const [request, path] of [
    [stuck, '/'],
    [client(), '/'],
    [client(), '/body'],
  ]) {
    const sent = request({ url: `http://localhost:${port}${path}`, timeoutMs: 100 });
    await expect(sent).rejects.toMatchObject({ failure: 'timeout' });
  }
});

test('a certificate must come from a trusted authority and name the host', async () => {
  const { certFile, keyFile } = await makeCertificate(scratchFolder('outbound'));
  const ca = readFileSync(certFile, 'utf8');
  const { port } = await serve((_, response) => response.end('hello'), {
    key: readFileSync(keyFile),
    cert: ca,
  });
  expect((await client({ ca })({ url: `https://localhost:${port}/` })).body).toBe('hello');
  await expect(client()({ url: `https://localhost:${port}/` })).rejects.toThrow('SELF_SIGNED');
  const misnamed = client({ ca })({
    url: `https://127.0.0.1:${port}/`,
    headers: { host: 'hooks.example' },
  });
  await expect(misnamed).rejects.toThrow('ALTNAME');
});

test.each(['localhost', '127.0.0.1'])('a bare connection to %s is guarded too', async (host) => {
  const { port } = await serve((_, response) => response.end());
  const connect = (allowedRanges) =>
    createOutbound({ allowedRanges, resolve: async () => ['127.0.0.1'] }).connect(
      { host, port, encrypted: true },
      AbortSignal.timeout(60_000),
    );
  await expect(connect([])).rejects.toMatchObject({ failure: 'refused' });
  const socket = await connect(['127.0.0.1']);
  expect(socket.remotePort).toBe(port);
  socket.destroy();
});
