type Words = readonly [why: string, advice: string];

const AGAIN = 'The client must get a new one, which may need the user to sign in again.';

const REASONS = new Map<string, Words>(
  Object.entries({
    expired: ['It has expired.', AGAIN],
    used: [
      'It works only once, and has been used.',
      'The client must go on with the tokens that it got in return. Sending it again can revoke the whole grant.',
    ],
    denied: ['The user refused the device.', 'The device must ask for a new code.'],
    token_revoked: ['It was revoked.', AGAIN],
    grant_revoked: ['Its grant was revoked.', 'The user must sign in to the client again.'],
    session_ended: ['Its browser session has ended.', 'The user must sign in to the client again.'],
    original_token_ended: [
      'A token from which it was exchanged was revoked.',
      'The client must exchange a token that still works.',
    ],
    key_revoked: ['The key that signed it was revoked or replaced.', AGAIN],
    domain_removed: [
      'The domain that was its issuer was removed.',
      "Give the client the tenant's current issuer, and have it get a new one there.",
    ],
    consent_withdrawn: [
      "The user's consent to the client was withdrawn.",
      'The user must sign in to the client again, and give consent.',
    ],
    user_cut_off: [
      "All of the user's tokens were revoked.",
      'The user must sign in again. If they are disabled, enable them first.',
    ],
    client_cut_off: [
      "All of the client's tokens were revoked.",
      'The client must get a new one. If it is disabled, enable it first.',
    ],
    tenant_cut_off: ["All of the tenant's tokens were revoked.", AGAIN],
    api_redefined: ['An API in its audience was deleted and defined again.', AGAIN],
    not_in_allowed_group: [
      'The user is in none of the groups that the client allows.',
      "Add the user to one of those groups, or change the client's access.",
    ],
    nothing_left: [
      'None of its scopes or APIs is left to the user or the client.',
      "Check the user's roles, and the client's scopes and APIs.",
    ],
    grant_type_removed: [
      'The client does not have the grant type that would use it.',
      "Add the grant type in the client's settings.",
    ],
    client_document_invalid: [
      "The client's metadata document is gone or is not valid.",
      "Its owner must repair the document at the client's URL.",
    ],
  } as const),
);

const REUSE_ADVICE =
  'Either the client sent it twice, for example from two tabs or in a retry, or it was stolen. Compare the IP addresses in the story. The user must sign in again.';

/** `detail` is the reason in the event that revoked it. */
export function wordsFor(reason: string, detail: string | undefined): Words {
  const [why, advice] = REASONS.get(reason) ?? [`The reason is ${reason}.`, AGAIN];
  return [why, detail?.endsWith('_reuse') ? REUSE_ADVICE : advice];
}
