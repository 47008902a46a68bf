import { audienceMistake, refuseMistakes, scopeMistake, urlMistake } from '../mistakes.ts';
import type { FieldCheck } from '../mistakes.ts';
import type { TenantSettings } from './tenant.ts';

const CHECKS: FieldCheck<TenantSettings>[] = [
  ['branding.logoUrl', urlMistake, (tenant) => tenant.branding.logoUrl],
  ['branding.termsUrl', urlMistake, (tenant) => tenant.branding.termsUrl],
  ['branding.privacyUrl', urlMistake, (tenant) => tenant.branding.privacyUrl],
  ['branding.supportUrl', urlMistake, (tenant) => tenant.branding.supportUrl],
  ['scopes', scopeMistake, (tenant) => tenant.scopes.map(({ name }) => name)],
  ['restrictedScopes', scopeMistake, (tenant) => tenant.restrictedScopes],
  ['tokens.audience', audienceMistake, (tenant) => tenant.tokens.audience],
  ['registration.scopes', scopeMistake, (tenant) => tenant.registration.scopes],
];

/** Refuses what can never work, unless the tenant has it already. */
export function refuseTenantMistakes(before: TenantSettings, after: TenantSettings): void {
  refuseMistakes(CHECKS, before, after);
}
