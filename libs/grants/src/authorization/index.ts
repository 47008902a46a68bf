export { acceptsSession, acceptsUser, needsConsent, redirectsUnasked } from './interaction.ts';
export { hintNamesSession, logoutClientId, postLogoutLocation } from './logout.ts';
export { isLoopbackRedirect, isPrivateUseRedirect } from './redirect-match.ts';
export { readAuthorizationRequest, understoodEntries } from './request.ts';
export type { AuthorizationRequest } from './request.ts';
export { RESPONSE_TYPES } from './response-type.ts';
export { authorizationResponse, errorFields } from './response.ts';
export type { AuthorizationResponse, ResponseFields } from './response.ts';
export { RESPONSE_MODES, responseTargetOf, type ResponseTarget } from './response-target.ts';
