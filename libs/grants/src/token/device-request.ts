import type { DeviceRequest } from '@grantlog/events';
import { digest, randomSecret } from '@grantlog/keys';
import { DEVICE_CODE, type Client } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { requestedAccess } from './access.ts';
import { currentIssuer, type IssuerContext } from './issuer-context.ts';
import { POLL_SECONDS } from '../grant-types/device-code.ts';
import { apiEpochOf } from './resources.ts';
import { hashUserCode, randomUserCode } from './user-code.ts';

/** RFC 8628 §3.1: the record for the event, and the answer of §3.2. */
export function requestDevice(
  issuer: IssuerContext,
  client: Client,
  parameters: Parameters,
): { device: DeviceRequest; response: object } {
  if (!client.grantTypes.includes(DEVICE_CODE)) {
    throw new Refusal('unauthorized_client', 'The client may not use the device grant');
  }
  const { tenant, url, now } = currentIssuer(issuer);
  const access = requestedAccess(tenant, client, parameters, 'user');
  const deviceCode = randomSecret('deviceCode');
  const userCode = randomUserCode();
  return {
    device: {
      hash: digest(deviceCode),
      userCodeHash: hashUserCode(tenant, userCode),
      clientId: client.id,
      ...access,
      apiEpoch: apiEpochOf(tenant, access.resources),
      expiresAt: now + tenant.deviceCodeSeconds,
      epochs: { tenant: tenant.epoch, client: client.epoch },
    },
    response: {
      device_code: deviceCode,
      user_code: userCode,
      verification_uri: `${url}/device`,
      verification_uri_complete: `${url}/device?user_code=${userCode}`,
      expires_in: tenant.deviceCodeSeconds,
      interval: POLL_SECONDS,
    },
  };
}
