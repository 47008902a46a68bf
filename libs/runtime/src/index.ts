export type { Logger } from './logger.ts';
export { startLoop, type Loop, type Task } from './loop.ts';
export { isLoopbackHost, isPrivateHost, throttledIpOf, truncateIp } from './network.ts';
export { createRateLimiter, type Rate, type RateLimiter } from './rate-limiter.ts';
export { decodeText, strictDecoder, unicodeEncodingOf } from './text.ts';
export { CLOCK_SLACK_SECONDS, DAY_SECONDS, toSeconds } from './time.ts';
export { createTurns, type InTurn, type TurnCounts } from './turns.ts';
export { UnavailableError, withDeadline } from './unavailable.ts';
