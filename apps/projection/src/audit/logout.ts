import { standsForSub } from '@grantlog/accounts';
import {
  catchUp,
  clientEpochAt,
  logoutNotices,
  queueLogouts,
  signInsEndedBy,
} from '@grantlog/audit';
import type { Claimed, SignIn } from '@grantlog/audit';
import type { GrantlogEvent } from '@grantlog/events';
import { signerOf } from '@grantlog/grants/token';
import { randomId, signJwt } from '@grantlog/keys';
import type { OutboundRequest } from '@grantlog/outbound';
import { toSeconds } from '@grantlog/runtime';
import { issuerUrl, type Platform } from '@grantlog/service';
import { domainNamed, tokenPolicy, type Client } from '@grantlog/tenancy';

const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';
const TOKEN_SECONDS = 120;
const LONGEST_WAIT_MS = 60_000;

function logoutUriOf(client: Client | undefined): string | undefined {
  return client?.disabled ? undefined : client?.backchannelLogoutUri;
}

/** Whether the user signed in to a deleted client, whose id this one has. */
async function isOfFormerClient(
  platform: Platform,
  tenantId: string,
  signIn: SignIn,
  { firstEpoch = 0 }: Client,
): Promise<boolean> {
  const seemsSo = async (): Promise<boolean> =>
    ((await clientEpochAt(platform.database.pool, tenantId, signIn)) ?? firstEpoch) < firstEpoch;
  if (!(await seemsSo())) return false;
  // The index may have yet to read a later grant, to the client of today.
  await catchUp(platform);
  return seemsSo();
}

async function queueLogoutsOf(platform: Platform, event: GrantlogEvent): Promise<void> {
  const { database, directory } = platform;
  const signIns = await signInsEndedBy(database.pool, event);
  const wanted: SignIn[] = [];
  for (const [clientId, own] of Map.groupBy(signIns, (signIn) => signIn.clientId)) {
    const client = await directory.loadClient(event.tenantid, clientId);
    if (!client || !logoutUriOf(client)) continue;
    for (const signIn of own) {
      if (!(await isOfFormerClient(platform, event.tenantid, signIn, client))) wanted.push(signIn);
    }
  }
  await queueLogouts(database.pool, event, wanted);
}

/** Queues a logout for each client that was signed in through a session that has ended. */
export async function planLogouts(platform: Platform): Promise<boolean> {
  const notices = await logoutNotices(platform.database.pool);
  // The user's revoked grants are in other partitions, which the index may have yet to read.
  const mustWait = ({ type, time }: GrantlogEvent): boolean =>
    type !== 'grantlog.session.ended.v1' && Date.parse(time) > Date.now() - LONGEST_WAIT_MS;
  const caughtUp = !notices.some(mustWait) || (await catchUp(platform));
  const ready = notices.filter((event) => caughtUp || !mustWait(event));
  for (const event of ready) await queueLogoutsOf(platform, event);
  return ready.length > 0;
}

/** An erased user's sub is gone if their stored id only stood for it. */
async function subOf(
  { directory }: Platform,
  { tenantId, userId }: Claimed,
): Promise<string | undefined> {
  if (!userId || !standsForSub(userId)) return userId ?? undefined;
  return (await directory.loadUser(tenantId, userId))?.sub;
}

/**
 * The request of Back-Channel Logout 1.0 §2.5, or why there will never be one. Its token (§2.4) is
 * signed for each attempt, so that none is stored and a late one has not expired.
 */
export async function logoutRequest(
  platform: Platform,
  claimed: Claimed,
): Promise<OutboundRequest | string> {
  const { directory, settings } = platform;
  const { tenantId, recipientId, sessionId } = claimed;
  const tenant = await directory.loadTenantById(tenantId);
  const client = await directory.loadClient(tenantId, recipientId);
  const url = logoutUriOf(client);
  if (!tenant || !client || !url) return 'The client no longer takes logouts';
  const issuerDomain = claimed.domain ?? undefined;
  if (issuerDomain && !domainNamed(tenant, issuerDomain)) return "The sign-in's domain was removed";
  const sub = await subOf(platform, claimed);
  if (sub === undefined && !sessionId) return 'The user was erased, and had no session to name';
  const now = toSeconds(Date.now());
  const signer = signerOf(tenant, client, tokenPolicy(tenant, client).idTokenAlgorithm);
  const token = await signJwt(signer, 'logout+jwt', {
    // §2.6: the client expects the issuer of its ID token, from which the tenant may have moved.
    iss: issuerUrl(settings, { slug: tenant.slug, issuerDomain }),
    aud: client.id,
    sub,
    sid: sessionId ?? undefined,
    iat: now,
    exp: now + TOKEN_SECONDS,
    jti: randomId(),
    events: { [LOGOUT_EVENT]: {} },
  });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return { url, headers, body: `logout_token=${token}` };
}
