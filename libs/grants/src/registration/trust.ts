import { InputError } from '@grantlog/input';
import type { ClientSettings, SelfRegistration } from '@grantlog/tenancy';
import type { RegistrationHistory } from './history.ts';
import { USER_GRANTS } from './metadata.ts';

/**
 * A client that registered itself holds a token with which it can change its own URIs, so
 * not even its tenant can give it more trust.
 */
export function checkSelfRegistered(
  before: ClientSettings,
  after: ClientSettings,
  registration: SelfRegistration,
  history: RegistrationHistory | undefined,
): void {
  // What it once had may be given back.
  const { held, dropped } = history ?? {};
  const grantTypes = [USER_GRANTS, before.grantTypes, held?.grantTypes, dropped?.grantTypes].flat();
  const widened = {
    firstParty: after.firstParty,
    resourceServer: after.resourceServer,
    grantTypes: after.grantTypes.some((name) => !grantTypes.includes(name)),
    scopes: after.scopes.some((name) => ![...registration.scopes, ...before.scopes].includes(name)),
  };
  const field = Object.entries(widened).find(([, wider]) => wider)?.[0];
  if (field) throw new InputError(field, 'cannot be widened for a client that registered itself');
}
