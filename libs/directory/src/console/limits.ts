const MINUTE_MS = 60_000;

export const CONSOLE_LIMITS = {
  /** From the issuer to the console. */
  ticketMs: MINUTE_MS,
  /** A one-time link that a key asked for. */
  linkMs: 15 * MINUTE_MS,
  idleMs: 60 * MINUTE_MS,
  sessionMs: 12 * 60 * MINUTE_MS,
  /** Use is written down no more often. */
  renewalMs: MINUTE_MS,
  /** Sessions of one key or user, and as many tickets. */
  maxEach: 50,
  /** In one tenant. It keeps a search of them quick with no index. */
  maxAdmins: 1000,
};
