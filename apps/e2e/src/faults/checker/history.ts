/** Each presents a credential that signs a browser in, once. */
export const ONE_TIME_KINDS = [
  'useLink',
  'useMailedCode',
  'useTotpCode',
  'useRecoveryCode',
  'useChallenge',
  'useTicket',
] as const;
export type OneTimeKind = (typeof ONE_TIME_KINDS)[number];

export type Kind =
  | OneTimeKind
  | 'askForMail'
  | 'issue'
  | 'authorize'
  | 'redeem'
  | 'refresh'
  | 'introspect'
  | 'revokeToken'
  | 'revokeGrant'
  | 'createClient'
  | 'createUser'
  | 'disableClient'
  | 'disableUser';

/**
 * `yes` and `no` are verdicts. `unavailable` is a 503. A `silent` request got no answer, and may
 * take effect at any later time. `unfit` is any other answer, such as a 500.
 */
export type Outcome = 'yes' | 'no' | 'unavailable' | 'silent' | 'unfit';

/** What a request is about. Codes and tokens are named by their hash, as they are in the log. */
export interface Target {
  tenant: string;
  client?: string | undefined;
  user?: string | undefined;
  /** A grant is named by its code. */
  grant?: string | undefined;
  /** The credential that is presented, or the recipient of a message. */
  subject?: string | undefined;
  /** The subject is presented to a tenant that did not issue it. */
  foreign?: boolean;
  /** For a refresh, the client's grace window. */
  graceMs?: number;
}

export interface Given {
  code?: string | undefined;
  accessToken?: string | undefined;
  refreshToken?: string | undefined;
}

/** One request and its answer. All times are of one clock, the caller's. */
export interface Operation extends Target {
  kind: Kind;
  replica: string;
  startMs: number;
  endMs: number;
  outcome: Outcome;
  detail?: string | undefined;
  given?: Given | undefined;
}

/** Each rule, with the promises that it guards. */
export const RULES = {
  unlogged: 'promise 1',
  revived: 'promises 2 and 4',
  refused: 'promises 2, 4 and 5',
  twice: 'promise 3',
  unfit: 'promise 5',
  stalled: 'promises 4 and 5',
  crossed: 'promise 6',
  exposed: 'promise 7',
  lost: 'the delivery of mail',
};

export interface Violation {
  rule: keyof typeof RULES;
  message: string;
  operation?: Operation;
}

/** How far apart the replicas' clocks may be. */
export const CLOCK_SPREAD_MS = 8000;
