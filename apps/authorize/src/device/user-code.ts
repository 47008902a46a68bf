import type { DeviceRequest } from '@grantlog/events';
import { hashUserCode } from '@grantlog/grants/token';
import { whyHoldingInactive, type Issuer } from '@grantlog/issuer';
import { previousSecretsOf } from '@grantlog/tenancy';
import { facts } from '@grantlog/token-state';

/** The live request with this user code, also from before the tenant's secret was replaced. */
export async function deviceWith(
  issuer: Issuer,
  userCode: string,
): Promise<DeviceRequest | undefined> {
  const { tenant, now } = issuer;
  const found = await Promise.all(
    [tenant.secret, ...previousSecretsOf(tenant, now)].map((secret) =>
      issuer.read(facts.deviceByUserCode(hashUserCode({ secret }, userCode))),
    ),
  );
  const [device, another] = found.filter((one) => one && one.expiresAt > now);
  // A code is unique only under one secret, and a shared one would approve someone else's device.
  if (!device || another) return undefined;
  return (await whyHoldingInactive(issuer, device)) ? undefined : device;
}
