import { isIP } from 'node:net';
import { passkeyHostOf } from '@grantlog/accounts';
import { issuerUrl } from '@grantlog/service';
import { builder } from '../graphql/builder.ts';
import { Tenant } from './tenant.ts';

const PasskeyProblem = builder.enumType('PasskeyProblem', {
  description: 'Why users cannot use passkeys.',
  values: {
    IP_ADDRESS: { description: "The issuer's host is an IP address, where browsers refuse them." },
    NOT_HTTPS: { description: 'The issuer is neither https nor on localhost.' },
    TURNED_OFF: { description: 'They would work, but `signIn.passkeys` is false.' },
  },
});

interface Support {
  host?: string;
  problem?: typeof PasskeyProblem.$inferType;
  message?: string;
}

function supportAt(issuer: string, isOn: boolean): Support {
  const host = passkeyHostOf({ passkeys: true }, issuer);
  if (host !== undefined) {
    const message = 'Passkeys are turned off. Set signIn.passkeys to turn them on.';
    return isOn ? { host } : { host, problem: 'TURNED_OFF', message };
  }
  const { hostname, port } = new URL(issuer);
  const local = `http://localhost${port && `:${port}`}`;
  const remedy = `Use an https URL with a host name, or on one machine set GRANTLOG_PUBLIC_URL=${local}.`;
  return hostname.startsWith('[') || isIP(hostname) !== 0
    ? { problem: 'IP_ADDRESS', message: `Browsers refuse passkeys on an IP address. ${remedy}` }
    : { problem: 'NOT_HTTPS', message: `Browsers refuse passkeys over plain http. ${remedy}` };
}

const PasskeySupport = builder.objectRef<Support>('PasskeySupport').implement({
  description: "Whether passkeys work at a tenant's issuer.",
  fields: (t) => ({
    available: t.boolean({
      description: 'Whether the pages offer them.',
      resolve: ({ problem }) => problem === undefined,
    }),
    host: t.exposeString('host', {
      nullable: true,
      description: 'The relying party id of new passkeys. Null where browsers refuse them.',
    }),
    problem: t.expose('problem', { type: PasskeyProblem, nullable: true, description: 'Why not.' }),
    message: t.exposeString('message', {
      nullable: true,
      description: 'The problem and its remedy, for people.',
    }),
  }),
});

builder.objectField(Tenant, 'passkeySupport', (t) =>
  t.field({
    type: PasskeySupport,
    description: 'Whether passkeys work at the issuer and, if not, why.',
    resolve: (tenant, _, { platform }) =>
      supportAt(issuerUrl(platform.settings, tenant), tenant.signIn.passkeys),
  }),
);
