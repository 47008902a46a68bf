import type { Service } from '@grantlog/local';
import type { Server } from '../../harness/server.ts';
import type { Build } from '../build.ts';

/** Where half of a story is played: a server, or one replica of each service. */
export interface Side {
  /** The origin that a request for this URL goes to. */
  route(url: URL): string;
  operatorKey: string;
  /** The servers' settings, as far as they are known. */
  env: Server['env'];
  /** Whose `grantlog` command to run. */
  build: Build;
  /** The servers' clock. */
  now(): number;
}

/** An embedded server, or a cluster's gateway. */
export function sideAt(
  {
    url,
    operatorKey,
    env = {},
  }: Pick<Server, 'url' | 'operatorKey'> & Partial<Pick<Server, 'env'>>,
  build: Build,
  now: () => number = Date.now,
): Side {
  return { route: () => url, operatorKey, env, build, now };
}

/** The service that the gateway would pass a request to. */
export function serviceOf({ pathname }: URL): Service {
  const path = pathname.replace(/^\/t\/[^/]+/, '');
  if (/^\/(graphql|register)/.test(path)) return 'tenant-api';
  if (/^\/(introspect|revoke|userinfo)$/.test(path)) return 'introspection';
  if (/^\/(token|jwks|par|device_authorization|\.well-known.*)$/.test(path)) return 'token';
  return 'authorize';
}
