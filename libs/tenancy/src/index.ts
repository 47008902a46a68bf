export { parseApiKey, parseInitialAccessToken, type Role } from './api-keys.ts';
export { parseApi } from './apis.ts';
export * from './clients/client.ts';
export { checkClientType, parseClientSettings, parseNewClient } from './clients/settings.ts';
export { parseSecretRotation, usesSecret } from './clients/settings.ts';
export { configurationDocument, parseConfiguration, parseList } from './configuration-file.ts';
export type { ConfiguredClient } from './configuration-file.ts';
export { isScopeName, scopeName } from './scopes.ts';
export { previousSecretsOf, retireSecret } from './tenants/secrets.ts';
export {
  DEFAULT_UNUSED_CLIENT_SECONDS,
  parseKeyAlgorithm,
  parseNewTenant,
} from './tenants/settings.ts';
export { parseQuotas, parseTenantSettings, withoutUnsetSettings } from './tenants/settings.ts';
export type * from './tenants/tenant.ts';
export { DEFAULT_TOKEN_POLICY, LONGEST_LIFETIME_SECONDS } from './token-policy.ts';
export { usesSigningSecret, withinLimits, type LifetimeLimits } from './token-policy.ts';
export { originsOf, redirectUriProblem, resourceUri } from './uris.ts';
