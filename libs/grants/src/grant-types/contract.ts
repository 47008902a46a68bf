import type { HeldFactors, User } from '@grantlog/accounts';
import type { Code, DeviceRequest, Draft, Grant, RefreshToken } from '@grantlog/events';
import type { Client, Tenant } from '@grantlog/tenancy';
import type { Holding, InactiveReason } from '../inactive-reason.ts';
import type { Parameters } from '../parameters.ts';
import type { Refusal } from '../refusal.ts';
import type { TokenResponse } from '../token/access-token.ts';
import type { Access } from '../token/access.ts';
import type { ActiveToken } from '../token/active-token.ts';
import type { IssuerContext } from '../token/issuer-context.ts';
import type { UserSource } from '../token/user-source.ts';

/** A token request whose client has authenticated and whose DPoP proof, if any, is good. */
export interface TokenRequest {
  issuer: IssuerContext;
  client: Client;
  parameters: Parameters;
  /** Of the key that signed the DPoP proof. */
  thumbprint: string | undefined;
}

/** An event, and the answer to give once it is logged. Reuse is both an event and a refusal. */
export interface Decision {
  draft: Draft;
  result: Answer;
}
export type Answer = TokenResponse | Refusal;

/** One use of a one-time credential. Retries inside a grace window share `firstSpentAtMs`. */
export interface Use {
  eventId: string;
  firstSpentAtMs: number;
}

export interface RefreshRecord {
  grant: Grant;
  refreshToken: RefreshToken;
}

/** All that a grant may know of, and add to, the tenant's records. Secrets are named by hash. */
export interface Ledger extends UserSource {
  code(hash: string): Promise<{ grant: Grant; code: Code } | undefined>;
  refreshToken(hash: string): Promise<RefreshRecord | undefined>;
  activeAccessToken(hash: string): Promise<ActiveToken | undefined>;
  device(hash: string): Promise<DeviceRequest | undefined>;
  /** What the event that spent a user code said. A denial has no grant. */
  deviceAnswer(eventId: string): Promise<{ grant?: Grant } | undefined>;
  /** Counts a poll. True unless there was another within the last `ms`. */
  pollIsDue(hash: string, ms: number): Promise<boolean>;
  usesOf(hash: string): Promise<readonly Use[]>;
  whyGrantInactive(grant: Grant): Promise<InactiveReason | undefined>;
  whyHoldingInactive(holding: Holding): Promise<InactiveReason | undefined>;
  /** The epoch of the user's consent to the client, whether or not one was ever given. */
  consentEpoch(userId: string): Promise<number>;
  /** The tenant as of now, which can be later than when the request began. */
  latestTenant(): Promise<Tenant>;
  checkPassword(login: string, password: string): Promise<User | undefined>;
  factorsOf(userId: string): Promise<HeldFactors>;
  /** Logs that the right password was not enough. */
  reportFailedSignIn(userId: string, reason: string): void;
  /** Lists the client on the user's account page. Gives the epoch of that consent. */
  rememberConsent(userId: string, access: Access): Promise<number>;

  record(decision: Decision): Promise<Answer>;
  /** Like `record`. Of all requests that are told of no earlier use, at most one is recorded. */
  spend(hash: string, decide: (uses: readonly Use[]) => Promise<Decision>): Promise<Answer>;
}

/** A grant type. A refusal that it throws has spent and revoked nothing. */
export type GrantRule = (request: TokenRequest, ledger: Ledger) => Promise<Answer>;
