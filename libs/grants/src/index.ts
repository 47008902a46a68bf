export { consentTo, type Consent, type NewConsent } from './consent.ts';
export * from './inactive-reason.ts';
export * from './lineage.ts';
export * from './parameters.ts';
export * from './permissions.ts';
export { Refusal, Throttled } from './refusal.ts';
