const ADVICE = new Map(
  Object.entries({
    access_denied:
      "The user chose Deny, or is in none of the groups that the client's Access tab allows.",
    invalid_client:
      'The secret is wrong, or the client is disabled. If the secret is lost, rotate it on the Credentials tab.',
    invalid_grant: 'The code has expired or was used, or the user has lost access. Try again.',
    invalid_scope: "Check the scopes on the client's Settings tab.",
    unauthorized_client: "Check the grant types on the client's Settings tab.",
    expired_token: 'Nobody confirmed the code in time. Try again.',
    temporarily_unavailable:
      'The server is busy, or a rate limit was reached. Wait, and try again.',
  }),
);

/** An OAuth error (RFC 6749 §4.1.2.1, §5.2). */
export class Refusal extends Error {
  readonly code: string;
  readonly advice: string | undefined;

  constructor(code: string, description: string) {
    super(description);
    this.code = code;
    this.advice = ADVICE.get(code);
  }
}
