export type { Issuer } from './issuer.ts';
export { issuersOf, type Issuers } from './issuers.ts';
export { endSessions, liveSessions } from './sessions.ts';
export { checkPassword } from './sign-in.ts';
export { countPasskeyFailures, liftThrottle, throttledUntil } from './sign-in-throttle.ts';
export { spendOnce, usesOf, type Decision } from './spending.ts';
export { standingOf, type UnusableReason } from './standing.ts';
export * from './credential-status.ts';
