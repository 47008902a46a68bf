import { graphql, type ResultOf } from '../../api/graphql.ts';

export const SettingsQuery = graphql(`
  query TenantSettings {
    tenant {
      slug
      issuer
      sessionSeconds
      deviceCodeSeconds
      addressLogging
      scopes {
        name
        description
      }
      tokens {
        accessTokenSeconds
        accessTokenFormat
        accessTokenAlgorithm
        audience
        idTokenSeconds
        idTokenAlgorithm
        codeSeconds
        refreshIdleSeconds
        refreshAbsoluteSeconds
        refreshGraceSeconds
      }
      registration {
        mode
        maxClients
        scopes
        metadataDocuments
        unusedClientSeconds
      }
    }
  }
`);

export type Settings = ResultOf<typeof SettingsQuery>['tenant'];
