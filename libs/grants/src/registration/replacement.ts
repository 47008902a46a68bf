import type { ClientSettings, GrantType } from '@grantlog/tenancy';
import { fixedFields, isOwn, isWithheld, type Standing } from './history.ts';

/** The grant types and scopes that a client may register for itself. */
export interface PermittedMetadata {
  grantTypes: readonly GrantType[];
  scopes: readonly string[];
}

/** What a client may ask for in a PUT, out of what a new client could. */
export function permittedAgain(standing: Standing, toNew: PermittedMetadata): PermittedMetadata {
  // Only an initial access token gives this one.
  const invited = isOwn(standing, 'grantTypes', 'client_credentials');
  const grantTypes = toNew.grantTypes.concat(invited ? ['client_credentials'] : []);
  return {
    grantTypes: grantTypes.filter((name) => !isWithheld(standing, 'grantTypes', name)),
    scopes: toNew.scopes.filter((name) => isOwn(standing, 'scopes', name)),
  };
}

function withoutWithheld(
  standing: Standing,
  list: 'redirectUris' | 'postLogoutRedirectUris',
  asked: unknown,
): unknown {
  if (!Array.isArray(asked)) return asked;
  const left = asked.filter((uri) => typeof uri !== 'string' || !isWithheld(standing, list, uri));
  // The tenant may have put its own in their place.
  return left.length === 0 && asked.length > 0 ? standing.settings[list] : left;
}

type Patch = Partial<Record<keyof ClientSettings, unknown>>;

/** Takes out of a client's change whatever would undo its tenant's. RFC 7592 §2.2 allows that. */
export function yieldToTenant(standing: Standing, patch: Patch): Patch {
  const { requireDpop, requirePushedRequests } = standing.settings;
  return {
    ...patch,
    redirectUris: withoutWithheld(standing, 'redirectUris', patch.redirectUris),
    postLogoutRedirectUris: withoutWithheld(
      standing,
      'postLogoutRedirectUris',
      patch.postLogoutRedirectUris,
    ),
    ...Object.fromEntries(fixedFields(standing).map((name) => [name, undefined])),
    // The tenant may rely on these even where the client was the one who asked for them.
    ...(requireDpop && { requireDpop }),
    ...(requirePushedRequests && { requirePushedRequests }),
  };
}
