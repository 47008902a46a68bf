import { digest, generateSigningKey, lazyPrivateKey, randomId } from '@grantlog/keys';
import {
  DEFAULT_TOKEN_POLICY,
  PASSWORD_ONLY,
  GRANT_TYPES,
  LATER_CLIENT_DEFAULTS,
} from '@grantlog/tenancy';
import { Parameters } from '../index.ts';
import { grantTokens } from '../token/index.ts';

export const START_MS = 1_800_000_000_000;

async function signingKey(algorithm) {
  const { id, publicJwk, privatePem } = await generateSigningKey(algorithm);
  const privateKey = lazyPrivateKey(() => Buffer.from(privatePem));
  return { id, algorithm, state: 'active', publicJwk, privateKey };
}

export const tenant = {
  id: 'tenant',
  epoch: 1,
  suspended: false,
  domains: [],
  deviceCodeSeconds: 600,
  secret: Buffer.alloc(32, 7),
  subSalt: Buffer.from('the salt of subs'),
  previousSecrets: [],
  restrictedScopes: [],
  signIn: PASSWORD_ONLY,
  keys: [await signingKey('ES256')],
  tokens: { ...DEFAULT_TOKEN_POLICY, idTokenAlgorithm: 'ES256' },
  apis: [
    { resource: 'https://mail.example', scopes: ['mail'], accessTokenSeconds: 7200 },
    { resource: 'https://files.example/v1', scopes: ['files'], accessTokenFormat: 'opaque' },
  ],
};

export const clientWith = (settings = {}) => ({
  ...LATER_CLIENT_DEFAULTS,
  id: 'app',
  type: 'confidential',
  epoch: 2,
  grantTypes: GRANT_TYPES,
  scopes: ['openid', 'mail', 'files'],
  tokens: {},
  exchange: { subjectClientIds: [], audiences: [] },
  ...settings,
});

export const holderWith = ({ user, ...access } = {}) => ({
  user: { id: 'user', sub: 'user', username: 'sam', updatedAt: 1, claims: {}, ...user },
  groups: [],
  roles: [],
  permissions: [],
  ...access,
});

export const form = (fields) =>
  new Parameters(Object.entries(fields).flatMap(([k, v]) => [v ?? []].flat().map((x) => [k, x])));

const urlAt = (domain) => (domain ? `https://${domain}` : 'https://id.example/t/acme');

export const issuerAt = (nowMs = START_MS) => ({
  tenant,
  url: urlAt(),
  urlAt,
  nowMs,
  now: Math.floor(nowMs / 1000),
});

/** A tenant whose ledger is a list of events, and whose clock the test sets. */
export class World {
  nowMs = START_MS;
  events = [];
  tenant = tenant;
  /** Set for requests that began before the tenant's latest change. */
  staleTenant = undefined;
  /** The one user, as `holderWith` makes it. */
  holder = holderWith();
  directoryIsDown = false;
  userLoads = 0;

  #all = (field) => this.events.filter(({ data }) => data[field]);
  #byHash = (field, hash) =>
    this.#all(field).findLast(({ data }) => data[field].hash === hash)?.data;
  #isRevoked = (id) => this.#all('reason').some(({ data }) => data.grantId === id);

  #usesOf = (hash) =>
    this.#all('spend')
      .filter(({ data }) => data.spend.hash === hash)
      .map(({ id, data }) => ({ eventId: id, firstSpentAtMs: data.spend.firstSpentAtMs }));

  #record = async ({ draft, result }) => (this.add(draft), result);

  #ledger = {
    code: async (hash) => this.#byHash('code', hash),
    refreshToken: async (hash) => this.#byHash('refreshToken', hash),
    device: async (hash) => this.#byHash('device', hash)?.device,
    deviceAnswer: async (eventId) => this.events.find(({ id }) => id === eventId)?.data,
    activeAccessToken: async (hash) => this.#byHash('accessToken', hash)?.accessToken,
    pollIsDue: async () => true,
    usesOf: async (hash) => this.#usesOf(hash),
    whyGrantInactive: async ({ id, expiresAt }) => {
      if (expiresAt * 1000 <= this.nowMs) return 'expired';
      return this.#isRevoked(id) ? 'grant_revoked' : undefined;
    },
    whyHoldingInactive: async () => undefined,
    consentEpoch: async () => 0,
    latestTenant: async () => this.tenant,
    user: async () => {
      this.userLoads += 1;
      if (this.directoryIsDown) throw new Error('The directory is down');
      return this.holder;
    },
    userIfAvailable: (id) => this.#ledger.user(id).catch(() => undefined),
    checkPassword: async (id) => ({ id, epoch: 0 }),
    rememberConsent: async () => 0,
    record: this.#record,
    spend: async (hash, decide) => this.#record(await decide(this.#usesOf(hash))),
  };

  add(draft) {
    this.events.push({ id: randomId(), ...draft });
  }

  get revocations() {
    return this.#all('reason').map(({ data }) => data.reason);
  }

  recordOf(accessToken) {
    return this.#byHash('accessToken', digest(accessToken)).accessToken;
  }

  /** The token response, or `{ error }`. */
  request(client, fields, thumbprint = undefined) {
    const issuer = { ...issuerAt(this.nowMs), tenant: this.staleTenant ?? this.tenant };
    const request = { issuer, client, parameters: form(fields), thumbprint };
    return grantTokens(request, this.#ledger).catch((error) => {
      if (error.name !== 'Refusal') throw error;
      return { error: error.code };
    });
  }

  signIn(client, fields = {}, thumbprint = undefined) {
    const login = { grant_type: 'password', username: 'user', password: 'password' };
    return this.request(client, { ...login, ...fields }, thumbprint);
  }
}
