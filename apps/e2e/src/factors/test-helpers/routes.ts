// Every POST route under an issuer, every grant type and every response type, by what it has to do
// with signing in. A new one fails the test until it is listed here, and so tried.

/** Where a sign-in begins, with the way in that goes through it. */
export const ENTRANCES = {
  '/authorize': 'a request that is posted',
  '/par': 'a pushed request',
  '/sign-in': 'the password page',
  '/sign-in/passkey': 'a passkey that did not verify its user',
  '/device_authorization': 'the device flow',
  '/device': 'the device flow',
  '/token': 'the password grant',
  '/reset': 'a reset by link',
  '/reset/confirm': 'a reset by link',
  '/reset/confirm/code': 'a reset by code',
  '/sign-up': 'sign-up by link',
  '/sign-up/confirm': 'sign-up by link',
  '/sign-up/confirm/code': 'sign-up by code',
  '/invitation': 'a mailed invitation',
  '/invitation/code': "an invitation's code",
  '/email/verify': 'a verification link',
  '/email/verify/code': 'a copied invitation',
  '/email/change': 'a link to a new e-mail address',
  '/email/change/code': 'a code to a new e-mail address',
};

/** Each is posted to before its turn. */
export const LATER_STEPS = [
  '/consent',
  '/sign-in/step',
  '/sign-in/second-factor',
  '/sign-in/authenticator',
  '/sign-in/passkey/second-factor',
  '/sign-in/passkey/new',
  '/sign-in/verify-email',
  '/sign-up/confirm/resend',
  '/reset/confirm/resend',
  '/email/verify/resend',
  '/email/change/resend',
];

/** Each is posted to with a session that lacks the factor. */
export const ACCOUNT_FORMS = [
  '/account/authenticator',
  '/account/delete',
  '/account/email',
  '/account/email/verify',
  '/account/end-other-sessions',
  '/account/end-session',
  '/account/factors/remove',
  '/account/name',
  '/account/passkeys/new',
  '/account/passkeys/rename',
  '/account/password',
  '/account/recovery-codes',
  '/account/revoke',
  '/account/set-password',
];

/** These end or describe what exists, or concern no user. */
export const NO_WAY_IN = [
  '/logout',
  '/logout/confirm',
  '/revoke',
  '/introspect',
  '/userinfo',
  '/register',
];

/** `null` is for the one that has no user. */
export const GRANT_TYPES = {
  authorization_code: 'each response type',
  implicit: 'each response type',
  refresh_token: 'a refresh token from before',
  password: 'the password grant',
  'urn:ietf:params:oauth:grant-type:device_code': 'the device flow',
  'urn:ietf:params:oauth:grant-type:token-exchange': 'an exchange of a token from before',
  client_credentials: null,
};

export const RESPONSE_TYPES = [
  'code',
  'token',
  'id_token',
  'id_token token',
  'code token',
  'code id_token',
  'code id_token token',
];
