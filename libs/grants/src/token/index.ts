export {
  IDENTITY_SCOPES,
  LIST_SCOPES,
  OPENID_SCOPES,
  requestedAccess,
  type Access,
} from './access.ts';
export { signInClaims } from './sign-in-claims.ts';
export { mintAccessToken, sourceOf, type Minted } from './access-token.ts';
export { underRoles, type ActiveToken, type TokenStanding } from './active-token.ts';
export { admit, checkUser, userRefusal } from './admission.ts';
export type { Admission, AdmissionRefusal, UserRefusal } from './admission.ts';
export { namesUser } from './disclosure.ts';
export { idClaims } from './id-claims.ts';
export { requireUser, type UserSource } from './user-source.ts';
export { opensUserinfo, userinfoOf } from './userinfo.ts';
export { signerOf } from './issuer-context.ts';
export type { Ledger } from '../grant-types/contract.ts';
export { requestDevice } from './device-request.ts';
export { answerTo } from '../grant-types/device-code.ts';
export {
  accessUnder,
  grantAskedBy,
  nothingLeft,
  scopeAtStake,
  underSettings,
  type Granted,
} from './grant-access.ts';
export { createGrant } from './grant.ts';
export { grantTokens } from '../grant-types/table.ts';
export { draftIdToken, referToUserinfo, signIdToken } from './id-token.ts';
export { readIdTokenHint, type IdTokenHint } from './id-token.ts';
export {
  describeAccessToken,
  describeRefreshToken,
  describeUserToken,
  maySee,
} from './introspection.ts';
export {
  openPushedRequest,
  wasPushedUnderFapi2,
  pushedParameters,
  pushRequest,
} from './pushed-request.ts';
export { previewTokens, type Preview } from './preview.ts';
export { grantRevocation } from './redemption.ts';
export { audienceAsResource } from './resources.ts';
export { STANDARD_CLAIMS } from './user-claims.ts';
export { hashUserCode, normalizeUserCode } from './user-code.ts';
export { checkAudienceLength } from './token-size.ts';
