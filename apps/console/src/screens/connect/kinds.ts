import { AppWindow, Boxes, Globe, Server, Smartphone, SquareTerminal } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { SchemaType } from '../../api/graphql.ts';
import { apacheProxy } from './recipes/apache.ts';
import { singlePageApp } from './recipes/browser.ts';
import { curlService } from './recipes/curl.ts';
import { fastifyApi } from './recipes/node-api.ts';
import { authJs, exampleApp, nodeDesktopApp, nodeDevice } from './recipes/node.ts';
import { nodeService, nodeWebApp } from './recipes/node.ts';
import type { Recipe } from './recipes/recipe.ts';
import { springApi, springWebApp } from './recipes/spring.ts';

interface Settings {
  type: SchemaType<'ClientType'>;
  /** The first is the one that makes a client this kind. */
  grantTypes: SchemaType<'GrantType'>[];
}

export interface Kind extends Settings {
  id: 'web' | 'spa' | 'native' | 'machine' | 'device' | 'api';
  label: string;
  description: string;
  icon: LucideIcon;
  defaults: { name: string; url: string };
  recipes: [Recipe, ...Recipe[]];
}

export const KINDS: readonly Kind[] = [
  {
    id: 'web',
    label: 'Server-side web app',
    description: 'Signs users in on its server, which keeps a secret. Node.js, Spring or Apache.',
    icon: Globe,
    type: 'CONFIDENTIAL',
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    defaults: { name: 'My web app', url: 'http://127.0.0.1:3000' },
    recipes: [nodeWebApp, authJs, springWebApp, apacheProxy, exampleApp],
  },
  {
    id: 'spa',
    label: 'Single-page app',
    description: 'Runs in the browser, with no secret. React, Vue or plain JavaScript.',
    icon: AppWindow,
    type: 'PUBLIC',
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    defaults: { name: 'My single-page app', url: 'http://127.0.0.1:5173' },
    recipes: [singlePageApp, exampleApp],
  },
  {
    id: 'native',
    label: 'Native or mobile app',
    description: "Is installed on a phone or a desktop, and signs in through the system's browser.",
    icon: Smartphone,
    type: 'PUBLIC',
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    defaults: { name: 'My native app', url: 'http://127.0.0.1:8765/callback' },
    recipes: [nodeDesktopApp, exampleApp],
  },
  {
    id: 'machine',
    label: 'Machine to machine',
    description: 'A service or a job that calls an API as itself, with no user.',
    icon: Server,
    type: 'CONFIDENTIAL',
    grantTypes: ['CLIENT_CREDENTIALS'],
    defaults: { name: 'My service', url: '' },
    recipes: [curlService, nodeService],
  },
  {
    id: 'device',
    label: 'Device or CLI',
    description: 'A TV or a terminal that shows a code, which the user confirms elsewhere.',
    icon: SquareTerminal,
    type: 'PUBLIC',
    grantTypes: ['DEVICE_CODE', 'REFRESH_TOKEN'],
    defaults: { name: 'My device', url: '' },
    recipes: [nodeDevice],
  },
  {
    id: 'api',
    label: 'API',
    description: 'Checks the access tokens that other apps send to it. Fastify or Spring.',
    icon: Boxes,
    type: 'CONFIDENTIAL',
    grantTypes: [],
    defaults: { name: 'My API', url: 'http://127.0.0.1:8766' },
    recipes: [fastifyApi, springApi],
  },
];

/** The recipes that a client's settings allow, however it was made. */
export function recipesFor(client: Settings & { resourceServer: boolean }): Recipe[] {
  const kinds = KINDS.filter(({ type, grantTypes: [grantType] }) =>
    grantType
      ? client.grantTypes.includes(grantType) &&
        (type === client.type || grantType === 'DEVICE_CODE')
      : client.resourceServer,
  );
  return [...new Set(kinds.flatMap(({ recipes }) => recipes))];
}
