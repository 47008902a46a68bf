/** The authentication context class (Core §2) of every sign-in, which is by password. */
export const SIGN_IN_ACR = 'basic';

/** The classes that a sign-in can reach. */
export const ACR_VALUES: readonly string[] = [SIGN_IN_ACR];
