import { Parameters } from '../parameters.ts';
import { requestedAccess } from '../token/access.ts';
import { admit, userRefusal } from '../token/admission.ts';
import type { GrantRule } from './contract.ts';
import { firstTokens } from '../token/grant-tokens.ts';
import { createGrant } from '../token/grant.ts';
import { invalidGrant } from '../token/redemption.ts';

/** RFC 6749 §4.3. RFC 9700 §2.4 rules it out, so a client has it only when a tenant says so. */
export const password: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters } = request;
  const login = parameters.require('username');
  const secret = parameters.require('password');
  const asked = requestedAccess(issuer.tenant, client, parameters, 'user');
  const user = await ledger.checkPassword(login, secret);
  if (!user) throw invalidGrant('The username or the password is wrong');
  const { access, reason } = await admit(issuer.tenant, client, ledger, { userId: user.id, asked });
  if (reason) throw userRefusal(reason === 'no_role' ? 'invalid_scope' : 'invalid_grant', reason);
  const grant = createGrant(issuer, client, {
    ...access,
    userId: user.id,
    userEpoch: user.epoch,
    consentEpoch: await ledger.rememberConsent(user.id, access),
    authTime: issuer.now,
  });
  // Its resources went into the grant. One that the user's roles left out must not be asked again.
  const forWholeGrant = { ...request, parameters: new Parameters([]) };
  return ledger.record(await firstTokens(forWholeGrant, ledger, 'password', grant));
};
