import {
  AppWindow,
  MonitorSmartphone,
  Server,
  SquareTerminal,
  type LucideIcon,
} from 'lucide-react';
import type { SchemaType } from '../../api/graphql.ts';
import type { Choice } from '../../fields/choice-fields.tsx';

type GrantType = SchemaType<'GrantType'>;
type ClientType = SchemaType<'ClientType'>;

export const CLIENT_TYPES: Choice<ClientType>[] = [
  {
    value: 'CONFIDENTIAL',
    label: 'Confidential',
    description: 'It runs on a server, and can keep a secret.',
  },
  {
    value: 'PUBLIC',
    label: 'Public',
    description: 'A browser, mobile or command-line app. It has no secret, and uses PKCE.',
  },
];

const GRANT_TYPES: (Choice<GrantType> & { confidential?: true })[] = [
  {
    value: 'AUTHORIZATION_CODE',
    label: 'Authorization code',
    description: 'Users sign in through a browser.',
  },
  {
    value: 'REFRESH_TOKEN',
    label: 'Refresh token',
    description: 'It gets new tokens without asking the user again.',
  },
  {
    value: 'CLIENT_CREDENTIALS',
    label: 'Client credentials',
    description: 'It gets tokens for itself, with no user.',
    confidential: true,
  },
  {
    value: 'DEVICE_CODE',
    label: 'Device code',
    description: 'Users sign in on another device, as for a TV or a terminal.',
  },
  {
    value: 'TOKEN_EXCHANGE',
    label: 'Token exchange',
    description: "It trades a user's token for one to call another service.",
    confidential: true,
  },
  {
    value: 'IMPLICIT',
    label: 'Implicit',
    description: 'For old apps only. Tokens travel in the URL.',
  },
  {
    value: 'PASSWORD',
    label: 'Password',
    description: "For old apps only. The app sees the user's password.",
  },
];

export function grantTypesFor(type: ClientType): Choice<GrantType>[] {
  return GRANT_TYPES.filter(({ confidential }) => !confidential || type === 'CONFIDENTIAL').map(
    ({ value, label, description }) => ({ value, label, description }),
  );
}

export function grantTypeNames(grantTypes: readonly GrantType[]): string[] {
  return GRANT_TYPES.filter(({ value }) => grantTypes.includes(value)).map(({ label }) => label);
}

export function usesRedirects(grantTypes: readonly GrantType[]): boolean {
  return grantTypes.includes('AUTHORIZATION_CODE') || grantTypes.includes('IMPLICIT');
}

/** What kind of thing a client most likely is. */
export function iconOf(type: ClientType, grantTypes: readonly GrantType[]): LucideIcon {
  if (usesRedirects(grantTypes) || grantTypes.includes('PASSWORD')) {
    return type === 'PUBLIC' ? MonitorSmartphone : AppWindow;
  }
  return grantTypes.includes('DEVICE_CODE') ? SquareTerminal : Server;
}

export const STANDARD_SCOPES = ['openid', 'profile', 'email', 'offline_access', 'groups', 'roles'];
