import { eventsOfTokens, type IndexedEvent } from '@grantlog/audit';
import { hashUserCode, normalizeUserCode } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import { digest } from '@grantlog/keys';
import { revocationBy, usesUp, type Reason } from './cause.ts';
import { credentialIn, credentialInState, type Credential } from './credential.ts';
import { statusOf, withAnswer, type Status } from './status.ts';
import { storyOf, type Story } from './story.ts';

const MAX_USER_CODE = 20;

export interface Explanation extends Story, Status {
  credential: Credential;
  issuer: string;
  issuedBy: IndexedEvent | undefined;
  endedBy: IndexedEvent | undefined;
  /** The issue of each token that it was exchanged from, the original first, and then its own. */
  chain: IndexedEvent[];
  voidEventIds: string[];
}

function voidIdsIn(events: readonly IndexedEvent[]): string[] {
  return events.flatMap(({ event: { type, data } }) =>
    type === 'grantlog.spend.voided.v1' ? data.eventId : [],
  );
}

/** A user code stands for its device code. */
async function hashOf({ platform, tenant }: Issuer, text: string): Promise<string> {
  const userCode = text.length <= MAX_USER_CODE ? normalizeUserCode(text) : undefined;
  if (userCode === undefined) return digest(text);
  const hashes = [hashUserCode(tenant, userCode)];
  const found = await eventsOfTokens(platform.database.pool, tenant.id, hashes);
  const requests = found.flatMap(({ event: { type, data } }) =>
    type === 'grantlog.device.requested.v1' ? data.device.hash : [],
  );
  return requests.at(-1) ?? digest(text);
}

/** Token state comes first, since the index may lack a token's latest renewal or a user's answer. */
async function credentialOf(
  issuer: Issuer,
  hash: string,
  own: readonly IndexedEvent[],
): Promise<Credential | undefined> {
  const indexed = own.map(({ event }) => credentialIn(event, hash)).findLast(Boolean);
  const live = await credentialInState(issuer, hash);
  return live ? withAnswer(issuer, { ...live, since: indexed?.since ?? live.since }) : indexed;
}

/** Token state forgets what has expired, and cannot tell which of two revocations came first. */
function reasonAndCause(
  credential: Credential,
  current: Reason | undefined,
  events: readonly IndexedEvent[],
): Pick<Explanation, 'reason' | 'endedBy'> {
  for (const found of events) {
    const reason = revocationBy(found.event, credential);
    const inTime = found.timeMs < credential.expiresAt * 1000;
    if (reason && inTime && (current || reason === 'denied')) return { reason, endedBy: found };
  }
  const use = current && events.find(({ event }) => usesUp(event, credential));
  if (use) return { reason: 'used', endedBy: use };
  const lapsed = current !== 'used' && credential.expiresAt * 1000 <= Date.now();
  return { reason: current && lapsed ? 'expired' : current, endedBy: undefined };
}

/** The story of a token or code, or nothing if the tenant has no record of it. */
export async function explain(issuer: Issuer, text: string): Promise<Explanation | undefined> {
  const hash = await hashOf(issuer, text.trim());
  const own = await eventsOfTokens(issuer.platform.database.pool, issuer.tenant.id, [hash]);
  const credential = await credentialOf(issuer, hash, own);
  if (!credential) return undefined;

  const [status, story] = await Promise.all([
    statusOf(issuer, credential),
    storyOf(issuer, credential, own),
  ]);
  const voidEventIds = voidIdsIn(story.events);
  const notVoided = story.events.filter(({ event }) => !voidEventIds.includes(event.id));
  const lineage = credential.accessToken?.lineage;
  const chain = (lineage ? [...lineage, credential] : []).flatMap(
    (token) => notVoided.find(({ event }) => credentialIn(event, token.hash)) ?? [],
  );
  const issued = credential.accessToken ?? credential.grant;
  return {
    ...story,
    ...reasonAndCause(credential, status.reason, notVoided),
    scope: status.scope,
    credential,
    issuedBy: notVoided.find(({ event }) => credentialIn(event, hash)),
    issuer: issued ? issuer.urlAt(issued.domain?.name) : issuer.currentUrl,
    chain,
    voidEventIds,
  };
}
