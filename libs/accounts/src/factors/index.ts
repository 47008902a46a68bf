export { WRONG_CODE_WAITS_SECONDS } from './guessing.ts';
export { looksCloned, MAX_PASSKEY_NAME, MAX_PASSKEYS } from './passkey.ts';
export { parsePasskey, parsePasskeyName, type NewPasskey, type PasskeyState } from './passkey.ts';
export { newRecoveryCodes, recoveryCodeHash } from './recovery-codes.ts';
export { removalObstacle } from './removal.ts';
export type { FactorSummary } from './summary.ts';
export { newTotpSecret, totpStepAt, totpStepOf, totpUrl } from './totp.ts';
export { parseFactorCode, type FactorCode } from './typed-code.ts';
