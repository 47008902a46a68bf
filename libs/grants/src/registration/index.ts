export { afterClientChange, afterTenantChange, beginHistory } from './history.ts';
export type { RegistrationHistory } from './history.ts';
export { clientFromMetadataDocument } from './metadata-document.ts';
export { authMethodOf, clientMetadataOf } from './metadata.ts';
export { parseClientMetadata, USER_GRANTS, type AuthMethod, type Registered } from './metadata.ts';
export { permittedAgain } from './replacement.ts';
export { checkSelfRegistered } from './trust.ts';
