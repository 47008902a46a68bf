import { UnavailableError } from '@grantlog/runtime';
import { afterEach } from '@jest/globals';
import { EventEmitter, once } from 'node:events';
import { Registry } from 'prom-client';
import { callerOf } from '../../caller.ts';
import { createLogger } from '../../logger.ts';
import { loadSettings } from '../../settings/load.ts';
import { readinessOf } from '../operations.ts';
import { startServer } from '../server.ts';

const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

/** A server with a few routes, which ends with the test. */
export async function serve(overrides = {}, checks = [], parts = {}) {
  const settings = {
    ...loadSettings({}),
    port: 0,
    drainSeconds: 0,
    logLevel: 'debug',
    ...overrides,
  };
  const lines = [];
  const logger = createLogger(settings, 'test', { write: (line) => lines.push(line) });
  const stopping = new AbortController();
  const gate = new EventEmitter();
  let listener;

  async function app(scope) {
    listener = scope.server;
    scope.post('/t/:slug/echo', async (request) => callerOf(request));
    scope.get('/down', () => Promise.reject(new UnavailableError('Redis is down')));
    scope.get('/bug', () => Promise.reject(new Error('private detail')));
    scope.get('/held', async () => {
      const opened = once(gate, 'open');
      gate.emit('entered');
      await opened;
      return {};
    });
    return { stop: async () => undefined };
  }

  const host = { settings, logger, metrics: new Registry(), stopping: stopping.signal };
  const server = await startServer({ ...host, ...parts }, [app], readinessOf(checks, logger));
  let stopped;
  const stop = () => (stopping.abort(), (stopped ??= server.stop()));
  stops.push(stop);
  const url = `http://127.0.0.1:${listener.address().port}`;
  return {
    listener,
    lines,
    metrics: host.metrics,
    gate,
    stopping,
    stop,
    call: (path, init?) => fetch(url + path, init),
  };
}
