import type { AccessToken } from '@grantlog/events';

/** What a grant or an access token records of its user's sign-in. */
export type SignInRecord = Pick<AccessToken, 'acr' | 'amr'>;

const BY_PASSWORD = { acr: 'basic', amr: ['pwd'] };

/** A record that says nothing, as one that an older replica wrote, counts as the lowest level. */
export function signInClaims({ acr, amr }: SignInRecord): { acr: string; amr: string[] } {
  return { acr: acr ?? BY_PASSWORD.acr, amr: amr ?? [...BY_PASSWORD.amr] };
}

/** Leaves out what goes without saying, so that a sign-in by password takes no room in a store. */
export function signInRecord({ acr, amr }: SignInRecord): SignInRecord {
  return {
    acr: acr === BY_PASSWORD.acr ? undefined : acr,
    amr: amr?.join(' ') === BY_PASSWORD.amr.join(' ') ? undefined : amr,
  };
}
