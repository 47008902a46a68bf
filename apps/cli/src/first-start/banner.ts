import { resolve } from 'node:path';
import { consoleUrl, type Settings } from '@grantlog/service';
import type { ConsoleLinks } from './console-links.ts';
import type { Demo } from './demo.ts';
import { keysPath, type Keys } from './keys.ts';

const row = (label: string, value: string): string => `  ${label.padEnd(17)}${value}`;

function demoLines({ issuer, apiKey, service, resourceServer, web, user, guest }: Demo): string[] {
  const pair = ({ id, secret }: Demo['service']): string => `${id}:${secret}`;
  return [
    '',
    'Demo tenant (clients as id:secret; set GRANTLOG_DEMO=false to see how to remove it)',
    row('Issuer', issuer),
    row('API key', apiKey),
    row('Service client', pair(service)),
    row('Resource server', pair(resourceServer)),
    row('Web client', pair(web)),
    row('User', user.email),
    row('Password', user.password),
    ...(guest ? [row('Without a role', `${guest.email}, with the same password`)] : []),
    '',
    'Get a token:',
    `  curl -u ${pair(service)} -d grant_type=client_credentials ${issuer}/token`,
  ];
}

function consoleLines(settings: Settings, { demo, operator }: ConsoleLinks): string[] {
  if (!settings.console) return [];
  if (!demo && !operator) return ['', `Open the console at ${consoleUrl(settings)}`];
  return [
    '',
    'Open the console (a link works once, for 15 minutes; `grantlog console` prints a new one):',
    ...(demo ? [row('As demo admin', demo)] : []),
    row('As operator', operator ?? 'sign in with the operator key'),
  ];
}

/** The operator key is shown only when it is new, since this output often ends up in a log. */
export function bannerOf(
  settings: Settings,
  keys: Keys,
  demo: Demo | undefined,
  links: ConsoleLinks,
  warning: string | undefined,
): string {
  const { publicUrl, dataDir } = settings;
  const operatorKey = {
    new: keys.operatorKey,
    file: `in ${keysPath(dataDir)}`,
    settings: 'from GRANTLOG_OPERATOR_KEY',
  };
  return [
    '',
    `Grantlog is ready at ${publicUrl}`,
    row('Tenant API', `${publicUrl}/graphql`),
    row('Operator key', operatorKey[keys.source]),
    row('Data', resolve(dataDir)),
    ...(demo ? demoLines(demo) : []),
    ...consoleLines(settings, links),
    ...(warning ? ['', `Warning: ${warning}`] : []),
    '',
  ].join('\n');
}
