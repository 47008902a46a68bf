import { needsFactors, nextStep, NO_FACTORS, type SignIn, type User } from '@grantlog/accounts';
import { Parameters } from '../parameters.ts';
import { requestedAccess } from '../token/access.ts';
import { admit, userRefusal } from '../token/admission.ts';
import type { GrantRule, Ledger, TokenRequest } from './contract.ts';
import { firstTokens } from '../token/grant-tokens.ts';
import { createGrant } from '../token/grant.ts';
import { invalidGrant } from '../token/redemption.ts';

const MISSING = {
  second_factor_required: 'The user needs a second factor, and must sign in with a browser',
  email_unverified: 'The user must verify their e-mail address, by signing in with a browser',
};

/** This grant can show no page, so any further step is a refusal. */
async function passwordSignIn(
  { issuer: { tenant, now }, client }: TokenRequest,
  ledger: Ledger,
  user: User,
): Promise<SignIn> {
  const policy = tenant.signIn;
  const demand = { secondFactor: client.requireSecondFactor };
  const step = nextStep({
    policy,
    demand,
    means: { mail: false, passkeyHost: undefined },
    user,
    factors: needsFactors(policy, demand) ? await ledger.factorsOf(user.id) : NO_FACTORS,
    remembered: false,
    proofs: [{ method: 'password', at: now, inThisFlow: true }],
    now,
  });
  if (step.kind === 'done') return step.signIn;
  const lacksMail = step.kind === 'refuse' && step.reason === 'no_mail_server';
  const reason = lacksMail ? 'email_unverified' : 'second_factor_required';
  ledger.reportFailedSignIn(user.id, reason);
  throw invalidGrant(MISSING[reason]);
}

/** RFC 6749 §4.3. RFC 9700 §2.4 rules it out, so a client has it only when a tenant says so. */
export const password: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters } = request;
  const login = parameters.require('username');
  const secret = parameters.require('password');
  const asked = requestedAccess(issuer.tenant, client, parameters, 'user');
  const user = await ledger.checkPassword(login, secret);
  if (!user) throw invalidGrant('The username or the password is wrong');
  const signIn = await passwordSignIn(request, ledger, user);
  const { access, reason } = await admit(issuer.tenant, client, ledger, { userId: user.id, asked });
  if (reason) throw userRefusal(reason === 'no_role' ? 'invalid_scope' : 'invalid_grant', reason);
  const grant = createGrant(issuer, client, {
    ...access,
    userId: user.id,
    userEpoch: user.epoch,
    consentEpoch: await ledger.rememberConsent(user.id, access),
    ...signIn,
  });
  // Its resources went into the grant. One that the user's roles left out must not be asked again.
  const forWholeGrant = { ...request, parameters: new Parameters([]) };
  return ledger.record(await firstTokens(forWholeGrant, ledger, 'password', grant));
};
