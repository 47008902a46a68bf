import type { DeviceRequest, Grant } from '@grantlog/events';
import { digest } from '@grantlog/keys';
import { DEVICE_CODE } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import type { GrantRule, Ledger } from './contract.ts';
import { grantAskedBy, nothingLeft, underSettings } from '../token/grant-access.ts';
import { invalidGrant, redeem, unknownCredential } from '../token/redemption.ts';

export const POLL_SECONDS = 5;
// A device that keeps the interval can still arrive early after a slow request.
const POLL_LEEWAY_MS = 1000;

/** What the user said to a device, if anything. */
export async function answerTo(
  ledger: Pick<Ledger, 'usesOf' | 'deviceAnswer'>,
  { userCodeHash, clientId }: DeviceRequest,
): Promise<Grant | 'denied' | undefined> {
  const uses = await ledger.usesOf(userCodeHash);
  const answers = await Promise.all(uses.map(({ eventId }) => ledger.deviceAnswer(eventId)));
  const [answer, second] = answers.filter((one) => one !== undefined);
  if (!answer) return undefined;
  // Two answers can both count only after an outage, and then there is no telling which was meant.
  return !second && answer.grant?.clientId === clientId ? answer.grant : 'denied';
}

/** RFC 8628 §3.4, with the answers of §3.5. */
export const deviceCode: GrantRule = async (request, ledger) => {
  const { issuer, client, parameters } = request;
  const device = await ledger.device(digest(parameters.require('device_code')));
  if (device?.clientId !== client.id) throw unknownCredential('device code');
  if (device.expiresAt <= issuer.now) {
    throw new Refusal('expired_token', 'The device code has expired');
  }
  const inactiveReason = await ledger.whyHoldingInactive(device);
  if (inactiveReason) throw invalidGrant('The device code was revoked', inactiveReason);
  const answer = await answerTo(ledger, device);
  if (answer === 'denied') throw new Refusal('access_denied', 'The user refused the device');
  if (answer) return redeem(request, ledger, DEVICE_CODE, answer, device);
  if (!underSettings(issuer.tenant, client, grantAskedBy(device))) throw nothingLeft();

  throw (await ledger.pollIsDue(device.hash, POLL_SECONDS * 1000 - POLL_LEEWAY_MS))
    ? new Refusal('authorization_pending', 'The user has not answered yet')
    : new Refusal('slow_down', 'Add 5 seconds to the time between polls');
};
