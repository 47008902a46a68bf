import type { AccessToken, Ancestor, Delegation } from '@grantlog/events';

/** How a token appears in the lineage of those exchanged from it. */
export function asAncestor(token: AccessToken): Ancestor {
  const { hash, clientId, epochs, keyId, format, signingEpoch, domain } = token;
  return { hash, clientId, clientEpoch: epochs.client, keyId, format, signingEpoch, domain };
}

/** The first release kept no format in a lineage. Such a token counts as signed, to be safe. */
export function isSignedWithSecret({ keyId, format }: Ancestor): boolean {
  return keyId === undefined && format !== 'opaque';
}

/**
 * The users and clients that an exchanged token depends on, besides those of its grant. The first
 * release recorded none, so its tokens count as older than any withdrawal of a consent.
 */
export function delegationsOf(token: AccessToken): readonly Delegation[] {
  const { delegations, lineage, userId, epochs } = token;
  if (delegations || !lineage || userId === undefined) return delegations ?? [];
  return [...lineage, token]
    .filter(({ clientId }) => clientId !== lineage[0]?.clientId)
    .map(({ clientId }) => ({ userId, clientId, userEpoch: epochs.user ?? 0, consentEpoch: 0 }));
}
