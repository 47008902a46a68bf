import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@grantlog/local-stores';
import { z } from 'zod';
import { createTenantOn } from '../../harness/tenant.ts';
import type { Server } from '../../harness/server.ts';
import { changeOf, entryBreaks, missingFrom } from './entries.ts';

const SLUG = 'discovery';
const DOCUMENTS = [
  `/t/${SLUG}/.well-known/openid-configuration`,
  `/.well-known/oauth-authorization-server/t/${SLUG}`,
];
const OPEN_REGISTRATION = `mutation {
  updateTenant(input: { registration: { mode: OPEN, metadataDocuments: true } }) { __typename }
}`;

const list = z.array(z.string());
const document = z.record(z.string(), z.unknown());

export const routes = z.object({ served: list, discovery: z.record(z.string(), document) });
export type Routes = z.infer<typeof routes>;

export interface RouteProbe {
  /** For the server's NODE_OPTIONS. */
  flag: string;
  routesOf(server: Server): Promise<Routes>;
}

export function routeProbe(): RouteProbe {
  const file = join(scratchFolder('routes'), 'routes');
  const probe = new URL('./probes/routes.js', import.meta.url);
  probe.searchParams.set('file', file);
  return {
    flag: `--import=${probe.href}`,
    async routesOf(server) {
      const tenant = await createTenantOn(server, { slug: SLUG });
      await tenant.graphql(OPEN_REGISTRATION);
      const discovery: Routes['discovery'] = {};
      for (const path of DOCUMENTS) {
        discovery[path] = document.parse(JSON.parse(await (await fetch(server.url + path)).text()));
      }
      return { served: readFileSync(file, 'utf8').trim().split('\n').sort(), discovery };
    },
  };
}

function memberBreaks(name: string, was: unknown, is: unknown): string[] {
  const [before, after] = [was, is].map((value) => list.safeParse(value).data);
  // To support something new is an addition. To require something new is not.
  if (name.endsWith('_supported') && was === false && is === true) return [];
  if (!before || !after) return changeOf(name, was, is);
  return missingFrom(after, before).map((item) => `${name} no longer lists ${item}`);
}

export function routeBreaks(released: Routes, today: Routes): string[] {
  return [
    ...missingFrom(today.served, released.served).map((route) => `${route} is gone`),
    ...entryBreaks(released.discovery, today.discovery, (path, was, is) =>
      entryBreaks(was, is, memberBreaks, `${path}: `),
    ),
  ];
}
