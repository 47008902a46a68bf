import type { AccessToken, DeviceRequest, Grant, GrantlogEvent } from '@grantlog/events';
import { signInClaims } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import { facts } from '@grantlog/token-state';

/** What was pasted, as the record of its issue describes it. */
export interface Credential {
  kind: 'access_token' | 'refresh_token' | 'authorization_code' | 'device_code';
  hash: string;
  clientId: string;
  userId?: string | undefined;
  grantId?: string | undefined;
  scope: readonly string[];
  /** Nothing before this, in seconds since 1970, can have revoked it. */
  since: number;
  expiresAt: number;
  accessToken?: AccessToken;
  /** Of a code or a refresh token. A device code has one once it is approved. */
  grant?: Grant | undefined;
  device?: DeviceRequest;
  /** Whether the user refused the device. */
  denied?: boolean;
}

/** How and when its user signed in, if it has one. */
export function signInOf({
  accessToken,
  grant,
}: Credential): { acr: string; amr: string[]; time: Date } | undefined {
  const record = accessToken ?? grant;
  if (record?.authTime === undefined) return undefined;
  return { ...signInClaims(record), time: new Date(record.authTime * 1000) };
}

function ofAccessToken(accessToken: AccessToken): Credential {
  const { hash, clientId, userId, grantId, scope, issuedAt: since, expiresAt } = accessToken;
  const kind = 'access_token';
  return { kind, hash, clientId, userId, grantId, scope, since, expiresAt, accessToken };
}

function ofGrant(
  kind: Credential['kind'],
  grant: Grant,
  { hash, expiresAt, issuedAt }: { hash: string; expiresAt: number; issuedAt?: number },
): Credential {
  const { id: grantId, clientId, userId, scope, authTime } = grant;
  const since = issuedAt ?? authTime;
  return { kind, hash, clientId, userId, grantId, scope, since, expiresAt, grant };
}

function ofDevice(device: DeviceRequest, since: number): Credential {
  const { hash, clientId, scope, expiresAt } = device;
  return { kind: 'device_code', hash, clientId, scope, since, expiresAt, device };
}

/** The credential with this hash, if the event issued it or approved it. */
export function credentialIn(
  { type, time, data }: GrantlogEvent,
  hash: string,
): Credential | undefined {
  if ('accessToken' in data && data.accessToken.hash === hash)
    return ofAccessToken(data.accessToken);
  if ('refreshToken' in data && data.refreshToken?.hash === hash && data.grant) {
    return ofGrant('refresh_token', data.grant, data.refreshToken);
  }
  if (type === 'grantlog.grant.authorized.v1') {
    if (data.code?.hash === hash) return ofGrant('authorization_code', data.grant, data.code);
    if (data.device?.hash === hash) return ofGrant('device_code', data.grant, data.device);
  }
  const requested = type === 'grantlog.device.requested.v1' && data.device.hash === hash;
  return requested ? ofDevice(data.device, Date.parse(time) / 1000) : undefined;
}

/** Token state knows every live credential, also one that the index lacks yet or has dropped. */
export async function credentialInState(
  issuer: Issuer,
  hash: string,
): Promise<Credential | undefined> {
  const [access, refresh, code, device] = await Promise.all([
    issuer.read(facts.accessToken(hash)),
    issuer.read(facts.refreshToken(hash)),
    issuer.read(facts.code(hash)),
    issuer.read(facts.device(hash)),
  ]);
  if (access) return ofAccessToken(access);
  if (refresh) return ofGrant('refresh_token', refresh.grant, refresh.refreshToken);
  if (code) return ofGrant('authorization_code', code.grant, code.code);
  return device && ofDevice(device, issuer.now);
}
