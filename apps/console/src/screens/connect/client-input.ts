import type { SchemaType } from '../../api/graphql.ts';
import { isWebUrl } from '../../navigation/paths.ts';
import type { Kind } from './kinds.ts';

export interface Details {
  name: string;
  url: string;
  stack: string;
  scopes: string[];
  firstParty: boolean;
}

export const isWebsite = ({ id }: Kind): boolean => id === 'web' || id === 'spa';

export const hasUsers = ({ id }: Kind): boolean => id !== 'machine' && id !== 'api';

export function defaultsOf(kind: Kind): Details {
  return {
    ...kind.defaults,
    stack: kind.recipes[0].id,
    scopes: hasUsers(kind) ? ['openid', 'profile', 'email'] : ['read'],
    firstParty: isWebsite(kind),
  };
}

type Input = SchemaType<'CreateClientInput'>;

/** Only the redirect URI that the chosen library uses. What is no URL is left to the server. */
function urisOf(
  kind: Kind,
  url: string,
  stack: string,
): Pick<Input, 'redirectUris' | 'postLogoutRedirectUris'> {
  if (!kind.grantTypes.includes('AUTHORIZATION_CODE')) return { redirectUris: [] };
  if (!isWebsite(kind) || !isWebUrl(url)) return { redirectUris: [url] };
  const home = `${new URL(url).origin}/`;
  const recipe = kind.recipes.find(({ id }) => id === stack);
  return { redirectUris: [recipe?.redirectUri?.([home]) ?? home], postLogoutRedirectUris: [home] };
}

export function clientInputOf(kind: Kind, details: Details): Input {
  const { name, scopes, firstParty, stack } = details;
  const url = details.url.trim();
  return {
    name,
    type: kind.type,
    grantTypes: kind.grantTypes,
    accessTokenFormat: 'TENANT_DEFAULT',
    ...urisOf(kind, url, stack),
    ...(kind.id === 'api' ? { resourceServer: true, servedResource: url } : { scopes }),
    ...(firstParty && { firstParty }),
  };
}
