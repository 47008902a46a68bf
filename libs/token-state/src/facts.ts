import type {
  AccessToken,
  Code,
  DeviceRequest,
  EventData,
  Grant,
  RefreshToken,
  Session,
} from '@grantlog/events';
import { unpackAccessToken } from './packed-token.ts';

/** One key of a tenant's state, and how to read its value. */
export interface Fact<T> {
  key: string;
  decode(value: string): T;
}

export interface RefreshRecord {
  grant: Grant;
  refreshToken: RefreshToken;
}

export interface CodeRecord {
  grant: Grant;
  code: Code;
}

/** What the user said to a device. A denial has no grant. */
export interface DeviceAnswer {
  grant?: Grant;
}

// Values are written by `writesOf` alone, from events that were checked, so they are trusted.
const json = <T>(key: string): Fact<T> => ({ key, decode: (value) => JSON.parse(value) as T });
const rankedJson = <T>(key: string): Fact<T> => ({
  key,
  decode: (value) => JSON.parse(value.slice(value.indexOf(':') + 1)) as T,
});
const counter = (key: string): Fact<number> => ({ key, decode: (value) => parseInt(value, 10) });

export const facts = {
  configVersion: counter('v'),
  userEpoch: (userId: string): Fact<number> => counter(`eu:${userId}`),
  /** Absent until the user first changes. A copy of the user with a lower version is out of date. */
  userVersion: (userId: string): Fact<number> => counter(`vu:${userId}`),
  consentEpoch: (userId: string, clientId: string): Fact<number> =>
    counter(`ec:${userId}:${clientId}`),
  /** By the hash of a token or cookie, or by the id of a grant or session. */
  revoked: (id: string): Fact<true> => ({ key: `x:${id}`, decode: () => true }),

  accessToken: (hash: string): Fact<AccessToken> => ({
    key: `a:${hash}`,
    decode: (value) => unpackAccessToken(hash, value),
  }),
  refreshToken: (hash: string): Fact<RefreshRecord> => rankedJson(`r:${hash}`),
  code: (hash: string): Fact<CodeRecord> => json(`c:${hash}`),
  session: (hash: string): Fact<Session> => json(`s:${hash}`),
  pushedRequest: (hash: string): Fact<Omit<EventData<'grantlog.request.pushed.v1'>, 'hash'>> =>
    json(`p:${hash}`),
  device: (hash: string): Fact<DeviceRequest> => json(`d:${hash}`),
  deviceByUserCode: (userCodeHash: string): Fact<DeviceRequest> => rankedJson(`u:${userCodeHash}`),
  /** By the event that spent the user code, so that a void answer is never found. */
  deviceAnswer: (eventId: string): Fact<DeviceAnswer> => json(`w:${eventId}`),
};

/** The keys of sets. */
export const sets = {
  spends: (hash: string): string => `sp:${hash}`,
  /** The hashes of a user's session cookies. */
  sessions: (userId: string): string => `us:${userId}`,
  /** The clients that hold a token of a user by exchange. `exchangerOf` reads a member. */
  exchangers: (userId: string): string => `ux:${userId}`,
  /** The ids of the clients that signed in through a session. */
  sessionClients: (sessionId: string): string => `sc:${sessionId}`,
};
