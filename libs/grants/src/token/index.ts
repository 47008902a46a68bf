export { IDENTITY_SCOPES, requestedAccess, type Access } from './access.ts';
export { mintAccessToken, sourceOf } from './access-token.ts';
export { signerOf } from './issuer-context.ts';
export type { Ledger } from '../grant-types/contract.ts';
export { requestDevice } from './device-request.ts';
export { answerTo } from '../grant-types/device-code.ts';
export { accessUnder, grantAskedBy, nothingLeft, type Granted } from './grant-access.ts';
export { createGrant } from './grant.ts';
export { grantTokens } from '../grant-types/table.ts';
export { mintIdToken, readIdTokenHint, type IdTokenHint } from './id-token.ts';
export { describeAccessToken, describeRefreshToken, maySee } from './introspection.ts';
export {
  openPushedRequest,
  wasPushedUnderFapi2,
  pushedParameters,
  pushRequest,
} from './pushed-request.ts';
export { grantRevocation } from './redemption.ts';
export { audienceAsResource } from './resources.ts';
export { ACR_VALUES } from './acr.ts';
export { claimsWithin, STANDARD_CLAIMS, userClaims } from './user-claims.ts';
export { hashUserCode, normalizeUserCode } from './user-code.ts';
export { checkAudienceLength } from './token-size.ts';
