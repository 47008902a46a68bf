export { parseApiKey, parseInitialAccessToken, type Role } from './api-keys.ts';
export { parseApi, refuseApiMistakes } from './apis.ts';
export * from './clients/client.ts';
export { FAPI2_ALGORITHM_NAMES, isFapi2Algorithm } from './clients/fapi2.ts';
export { signingPoliciesOf, underProfile } from './clients/fapi2.ts';
export { refuseClientMistakes, refuseNewClientMistakes } from './clients/mistakes.ts';
export { checkClientType, parseClientSettings, parseNewClient } from './clients/settings.ts';
export { parseSecretRotation, usesSecret } from './clients/settings.ts';
export {
  clientEntries,
  configurationDocument,
  parseConfiguration,
  parseList,
} from './configuration-file.ts';
export { settingsOver, typedFields } from './configuration-file.ts';
export type { ConfiguredClient } from './configuration-file.ts';
export { isScopeName, scopeName } from './scopes.ts';
export { urlMistake } from './mistakes.ts';
export * from './tenants/mail-route.ts';
export { mailDomainOf, parseMailbox, parseSmtpUrl } from './tenants/mail-server.ts';
export type { Mailbox, MailServer, SmtpServer } from './tenants/mail-server.ts';
export { parseMailSettings, type MailSettings } from './tenants/mail-settings.ts';
export { domainNamed, isDomainRemoved, parseDomainName, recordNameOf } from './tenants/domains.ts';
export { parseBranding } from './tenants/branding.ts';
export { stylesFor } from './tenants/page-styles.ts';
export * from './tenants/palette.ts';
export { refuseTenantMistakes } from './tenants/mistakes.ts';
export { previousSecretsOf, retireSecret } from './tenants/secrets.ts';
export {
  DEFAULT_UNUSED_CLIENT_SECONDS,
  parseKeyAlgorithm,
  parseNewTenant,
} from './tenants/settings.ts';
export { parseQuotas, parseTenantSettings, withoutUnsetSettings } from './tenants/settings.ts';
export { domainName, domainNameOf, PASSWORD_ONLY } from './tenants/sign-in-policy.ts';
export type { SignInPolicy } from './tenants/sign-in-policy.ts';
export type * from './tenants/tenant.ts';
export { isTokenClaim } from './token-claims.ts';
export { DEFAULT_TOKEN_POLICY, LONGEST_LIFETIME_SECONDS } from './token-policy.ts';
export { usesSigningSecret, withinLimits, type LifetimeLimits } from './token-policy.ts';
export { originsOf, resourceUri } from './uris.ts';
