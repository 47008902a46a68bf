import { graphql, type ResultOf, type SchemaType } from '../../api/graphql.ts';
import { useForm, type Form } from '../../forms/use-form.ts';
import { showClientSecrets } from './secrets.ts';

export const ClientQuery = graphql(`
  query Client($id: ID!) {
    client(id: $id) {
      id
      name
      type
      source
      disabled
      createdAt
      updatedAt
      hasSecret
      previousSecretExpiresAt
      grantTypes
      scopes
      redirectUris
      postLogoutRedirectUris
      backchannelLogoutUri
      allowedOrigins
      allowHttpRedirects
      firstParty
      allowedGroupIds
      requireSecondFactor
      jwks
      jwksUri
      profile
      requirePkce
      allowPlainPkce
      requirePushedRequests
      requireDpop
      requireDpopNonce
      resourceServer
      servedResource
      exchange {
        subjectClientIds
        audiences
      }
      accessTokenFormat
      accessTokenType
      accessTokenAlgorithm
      accessTokenSeconds
      accessTokenClaims
      audience
      idTokenAlgorithm
      idTokenSeconds
      idTokenClaims
      codeSeconds
      rotateRefreshTokens
      refreshIdleSeconds
      refreshAbsoluteSeconds
      refreshGraceSeconds
    }
    tenant {
      scopes {
        name
      }
      tokens {
        accessTokenFormat
        accessTokenAlgorithm
        accessTokenSeconds
        audience
        idTokenAlgorithm
        idTokenSeconds
        codeSeconds
        refreshIdleSeconds
        refreshAbsoluteSeconds
        refreshGraceSeconds
      }
    }
  }
`);

const Update = graphql(`
  mutation UpdateClient($input: UpdateClientInput!) {
    updateClient(input: $input) {
      client {
        id
        name
      }
      clientSecret
      signingSecret
    }
  }
`);

export type Client = NonNullable<ResultOf<typeof ClientQuery>['client']>;
export type TokenPolicy = ResultOf<typeof ClientQuery>['tenant']['tokens'];

type Patch = Omit<SchemaType<'UpdateClientInput'>, 'id'>;

/** The form of one card. `patchOf` puts its changed values into the shape of the input. */
export function useClientForm<Values extends object>(
  { id }: Client,
  saved: Values,
  patchOf: (changed: Partial<Values>) => Patch = (changed) => changed,
): Form<Values> {
  return useForm({
    mutation: Update,
    saved,
    variables: (changed) => ({ input: { id, ...patchOf(changed) } }),
    done: 'Client saved',
    onDone: ({ updateClient }) => showClientSecrets(updateClient),
  });
}
