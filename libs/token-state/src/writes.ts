import type { EventData, Grant, GrantlogEvent, Spend } from '@grantlog/events';
import { CLOCK_SLACK_SECONDS, DAY_SECONDS, toSeconds } from '@grantlog/runtime';
import { LONGEST_LIFETIME_SECONDS } from '@grantlog/tenancy';
import { exchangerWrites } from './exchangers.ts';
import { facts, sets, type Fact } from './facts.ts';
import { packAccessToken } from './packed-token.ts';
import { spendMember, voidMember } from './spends.ts';
import type { Write } from './state-store.ts';

// A record outlasts its credential, so that a late use is told apart from a wrong one.
// A revocation is kept for longer than the record that it revokes.
const RECORD_MARGIN = 600;
const REVOCATION_MARGIN = RECORD_MARGIN + CLOCK_SLACK_SECONDS;

function record<T>({ key }: Fact<T>, value: T, expiresAt: number): Write {
  return { op: 'put', key, value: JSON.stringify(value), expiresAt: expiresAt + RECORD_MARGIN };
}

/** For a key that two events can write: the record that lives longer stays. */
function latestRecord<T>({ key }: Fact<T>, value: T, rank: number): Write {
  const expiresAt = rank + RECORD_MARGIN;
  return { op: 'raise', key, rank, value: JSON.stringify(value), expiresAt };
}

function revocation(id: string, until: number): Write {
  const expiresAt = until + REVOCATION_MARGIN;
  return { op: 'raise', key: facts.revoked(id).key, rank: until, value: '', expiresAt };
}

function counter({ key }: Fact<number>, rank: number, timeMs: number): Write {
  const expiresAt = toSeconds(timeMs) + LONGEST_LIFETIME_SECONDS + DAY_SECONDS;
  return { op: 'raise', key, rank, value: '', expiresAt };
}

export function configVersionWrite(version: number, timeMs: number): Write {
  return counter(facts.configVersion, version, timeMs);
}

export function userVersionWrite(userId: string, version: number, timeMs: number): Write {
  return counter(facts.userVersion(userId), version, timeMs);
}

function spendWrite({ hash, expiresAt }: Spend, member: string): Write {
  return { op: 'add', key: sets.spends(hash), member, expiresAt: expiresAt + REVOCATION_MARGIN };
}

function spent(eventId: string, spend: Spend | undefined): Write[] {
  if (!spend) return [];
  return [spendWrite(spend, spendMember({ eventId, firstSpentAtMs: spend.firstSpentAtMs }))];
}

type Issue = Omit<EventData<'grantlog.token.issued.v1'>, 'grantType'>;

function issued(eventId: string, { accessToken, refreshToken, grant, spend }: Issue): Write[] {
  const writes = spent(eventId, spend);
  writes.push({
    op: 'put',
    key: facts.accessToken(accessToken.hash).key,
    value: packAccessToken(accessToken),
    expiresAt: accessToken.expiresAt + CLOCK_SLACK_SECONDS,
  });
  if (refreshToken && grant) {
    const fact = facts.refreshToken(refreshToken.hash);
    writes.push(latestRecord(fact, { grant, refreshToken }, refreshToken.expiresAt));
  }
  return writes;
}

function sessionClient({ sessionId, clientId, expiresAt }: Grant): Write[] {
  if (sessionId === undefined) return [];
  // A client's own session can last after its grant, and still wants to hear of a logout.
  const until = expiresAt + 30 * DAY_SECONDS;
  return [{ op: 'add', key: sets.sessionClients(sessionId), member: clientId, expiresAt: until }];
}

function counterWrites({ data, time }: GrantlogEvent): Write[] {
  const writes: Write[] = [];
  const raise = (fact: Fact<number>, rank: number | undefined): void => {
    if (rank !== undefined) writes.push(counter(fact, rank, Date.parse(time)));
  };
  if ('configVersion' in data) raise(facts.configVersion, data.configVersion);
  if ('userEpoch' in data) raise(facts.userEpoch(data.userId), data.userEpoch);
  if ('userVersion' in data) raise(facts.userVersion(data.userId), data.userVersion);
  if ('consentEpoch' in data)
    raise(facts.consentEpoch(data.userId, data.clientId), data.consentEpoch);
  return writes;
}

/** The one place where an event becomes state, for the handler and the projection alike. */
export function writesOf(event: GrantlogEvent): Write[] {
  switch (event.type) {
    case 'grantlog.token.issued.v1': {
      const writes = issued(event.id, event.data);
      const { grant, grantType } = event.data;
      return grant && grantType === 'implicit' ? [...writes, ...sessionClient(grant)] : writes;
    }
    case 'grantlog.token.refreshed.v1':
      return issued(event.id, event.data);
    case 'grantlog.token.exchanged.v1':
      return [...issued(event.id, event.data), ...exchangerWrites(event.data.accessToken)];
    case 'grantlog.token.revoked.v1':
      return [revocation(event.data.hash, event.data.expiresAt)];
    case 'grantlog.assertion.spent.v1':
      return spent(event.id, event.data.spend);
    case 'grantlog.spend.voided.v1':
      return [spendWrite(event.data.spend, voidMember(event.data.eventId))];
    case 'grantlog.device.requested.v1': {
      const { device } = event.data;
      return [
        record(facts.device(device.hash), device, device.expiresAt),
        latestRecord(facts.deviceByUserCode(device.userCodeHash), device, device.expiresAt),
      ];
    }
    case 'grantlog.request.pushed.v1': {
      const { hash, ...pushed } = event.data;
      return [record(facts.pushedRequest(hash), pushed, pushed.expiresAt)];
    }
    case 'grantlog.grant.authorized.v1': {
      const { grant, code, device, spend } = event.data;
      const writes = [...spent(event.id, spend), ...sessionClient(grant)];
      if (code) writes.push(record(facts.code(code.hash), { grant, code }, code.expiresAt));
      if (device) writes.push(record(facts.deviceAnswer(event.id), { grant }, device.expiresAt));
      return writes;
    }
    case 'grantlog.grant.denied.v1': {
      const { device, spend } = event.data;
      const writes = spent(event.id, spend);
      if (device) writes.push(record(facts.deviceAnswer(event.id), {}, device.expiresAt));
      return writes;
    }
    case 'grantlog.grant.revoked.v1':
      return [revocation(event.data.grantId, event.data.expiresAt)];
    case 'grantlog.session.started.v1': {
      const { session, replaces } = event.data;
      const { hash, userId, expiresAt } = session;
      return [
        record(facts.session(hash), session, expiresAt),
        { op: 'add', key: sets.sessions(userId), member: hash, expiresAt },
        ...(replaces ? [revocation(replaces.hash, replaces.expiresAt)] : []),
      ];
    }
    case 'grantlog.session.ended.v1':
      return [revocation(event.data.sessionId, event.data.expiresAt)];
    default:
      return counterWrites(event);
  }
}
