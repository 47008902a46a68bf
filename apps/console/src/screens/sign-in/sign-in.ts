import { graphql, type ResultOf } from '../../api/graphql.ts';

export const SignInQuery = graphql(`
  query SignInSettings {
    tenant {
      name
      issuer
      signIn {
        signUp
        signUpDomains
        passwordReset
        requireVerifiedEmail
        passkeys
        secondFactor
        rememberBrowserSeconds
        editProfile
        deleteAccount
      }
      passkeySupport {
        available
        host
        message
      }
      branding {
        logoUrl
        logoOnly
        color
        termsUrl
        privacyUrl
        supportUrl
      }
    }
    mail {
      available
      unavailableReason
      route
      from
      hourlyLimit
      server {
        host
        port
        security
        username
        from
      }
    }
  }
`);

export type SignInSettings = ResultOf<typeof SignInQuery>;
