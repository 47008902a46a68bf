export { nextStep, type SignIn, type Step } from './next-step.ts';
export { ACR_LEVELS, assuranceAt, isAcr, isFirstFactor, kindOf, levelOf } from './proofs.ts';
export { mergeProofs, proofsOf, provedAt, type Acr, type NewProof } from './proofs.ts';
export { needsFactors, NO_FACTORS, passkeyHostOf, RECENT_SIGN_IN } from './situation.ts';
export type { Demand, HeldFactors, HeldProof } from './situation.ts';
