import type { AccessToken, Epochs } from '@grantlog/events';

// Access tokens are nearly all of the store, so the fields that each one has go without names.
type Optional = Pick<
  AccessToken,
  | 'userId'
  | 'grantId'
  | 'authTime'
  | 'acr'
  | 'amr'
  | 'domain'
  | 'keyId'
  | 'thumbprint'
  | 'lineage'
  | 'actors'
  | 'delegations'
  | 'signingEpoch'
  | 'userinfoClaims'
  | 'leftOutClaims'
> &
  Pick<Epochs, 'user' | 'consent' | 'api'>;

type Packed = [
  id: string,
  format: AccessToken['format'],
  clientId: string,
  scope: string[],
  audience: string[],
  issuedAt: number,
  expiresAt: number,
  tenantEpoch: number,
  clientEpoch: number,
  optional: Optional,
];

export function packAccessToken(token: AccessToken): string {
  const { userId, grantId, authTime, keyId, thumbprint, lineage, actors, userinfoClaims, epochs } =
    token;
  const { delegations, signingEpoch, leftOutClaims, acr, amr, domain } = token;
  const { user, consent, api } = epochs;
  const packed: Packed = [
    token.id,
    token.format,
    token.clientId,
    token.scope,
    token.audience,
    token.issuedAt,
    token.expiresAt,
    epochs.tenant,
    epochs.client,
    {
      userId,
      grantId,
      authTime,
      acr,
      amr,
      domain,
      keyId,
      thumbprint,
      lineage,
      actors,
      delegations,
      signingEpoch,
      userinfoClaims,
      leftOutClaims,
      user,
      consent,
      api,
    },
  ];
  return JSON.stringify(packed);
}

export function unpackAccessToken(hash: string, value: string): AccessToken {
  const [id, format, clientId, scope, audience, issuedAt, expiresAt, tenant, client, optional] =
    JSON.parse(value) as Packed;
  return {
    hash,
    id,
    format,
    clientId,
    scope,
    audience,
    issuedAt,
    expiresAt,
    epochs: { tenant, client, user: optional.user, consent: optional.consent, api: optional.api },
    userId: optional.userId,
    grantId: optional.grantId,
    authTime: optional.authTime,
    acr: optional.acr,
    amr: optional.amr,
    domain: optional.domain,
    keyId: optional.keyId,
    thumbprint: optional.thumbprint,
    lineage: optional.lineage,
    actors: optional.actors,
    delegations: optional.delegations,
    signingEpoch: optional.signingEpoch,
    userinfoClaims: optional.userinfoClaims,
    leftOutClaims: optional.leftOutClaims,
  };
}
