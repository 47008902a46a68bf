import { InvalidEventError, parseEvent, skimEvent, subjectsOf } from '@grantlog/events';
import type { Grant, GrantlogEvent } from '@grantlog/events';
import { isStorableKey } from '../postgres.ts';
import { tallyOf, type Tally } from '../rollups/tally.ts';
import { subjectKey, tokenKey } from '../search-keys.ts';

const NAME = /^[\w.:-]{1,200}$/;
const FIRST_MS = Date.UTC(2000, 0);
const LAST_MS = Date.UTC(3000, 0);
const MAX_INTEGER = 2 ** 31 - 1;

type Optional = string | undefined;

/** A record of the log, ready to be written. Postgres can refuse nothing in it. */
export interface Entry {
  tenantId: string;
  id: string;
  type: string;
  timeMs: number;
  json: string;
  keys: [client: Optional, user: Optional, grant: Optional, token: Optional, second: Optional];
  /** The grant that the event began. */
  grant: Grant | undefined;
  endsSessions: boolean;
  tally: Tally;
}

/** The hashes of the tokens and codes by which an event is found. */
export function tokenHashesOf({ type, data }: GrantlogEvent): [Optional?, Optional?] {
  if ('accessToken' in data) {
    const second = 'refreshToken' in data ? data.refreshToken : data.accessToken.lineage?.at(-1);
    return [data.accessToken.hash, second?.hash];
  }
  switch (type) {
    case 'grantlog.grant.authorized.v1':
      return [(data.code ?? data.device)?.hash];
    case 'grantlog.grant.denied.v1':
      return [data.device?.hash];
    case 'grantlog.device.requested.v1':
      return [data.device.hash, data.device.userCodeHash];
    case 'grantlog.token.revoked.v1':
      return [data.hash];
    case 'grantlog.spend.voided.v1':
      return [data.spend.hash];
    default:
      return [];
  }
}

const isTime = (ms: number): boolean => ms >= FIRST_MS && ms < LAST_MS;

function grantBegunBy({ type, data }: GrantlogEvent): Grant | undefined {
  const issuedWithoutCode =
    type === 'grantlog.token.issued.v1' && !data.spend && data.grantType !== 'refresh_token';
  const grant =
    type === 'grantlog.grant.authorized.v1' || issuedWithoutCode ? data.grant : undefined;
  if (!grant) return undefined;
  const { id, clientId, userId, sessionId = '', expiresAt, epochs } = grant;
  const storable =
    [id, clientId, userId, sessionId].every(isStorableKey) &&
    isTime(expiresAt * 1000) &&
    Math.abs(epochs.user ?? 0) <= MAX_INTEGER;
  return storable ? grant : undefined;
}

function endsSessions(event: GrantlogEvent): boolean {
  const ends = event.type === 'grantlog.session.ended.v1' || 'userEpoch' in event.data;
  return ends && isStorableKey(subjectsOf(event).userId ?? '');
}

/** Throws for a record that is not an event. An event of a type that is not known yet is kept. */
export function entryOf(json: string): Entry {
  const event = skimEvent(json);
  const { tenantid: tenantId, id, type } = event;
  const timeMs = Date.parse(event.time);
  if (!NAME.test(tenantId) || !NAME.test(id) || !NAME.test(type) || !isTime(timeMs)) {
    throw new InvalidEventError("The event's id, type, time or tenant is malformed");
  }
  const subject = (name: Optional): Optional => name && subjectKey(tenantId, name);
  const { clientId, userId, grantId } = subjectsOf(event);
  const [token, second] = tokenHashesOf(event);
  const entry: Entry = {
    tenantId,
    id,
    type,
    timeMs,
    json,
    keys: [
      subject(clientId),
      subject(userId),
      subject(grantId),
      token && tokenKey(token),
      second && tokenKey(second),
    ],
    grant: grantBegunBy(event),
    endsSessions: endsSessions(event),
    tally: tallyOf(event, clientId),
  };
  // The few events that are acted on later are checked in full.
  if (entry.grant || entry.endsSessions) parseEvent(json);
  return entry;
}
