import type { DeviceRequest } from '@grantlog/events';
import { normalizeUserCode } from '@grantlog/grants/token';
import { usesOf, type Issuer } from '@grantlog/issuer';
import { derive } from '@grantlog/keys';
import { throttledIpOf } from '@grantlog/runtime';
import { countAttempt } from '@grantlog/token-state';
import type { Answer, Visit } from '../browser/visit.ts';
import { readFlow, encryptFlow, startFlow } from '../flow/flow.ts';
import { proceed } from '../flow/proceed.ts';
import { devicePage } from '../views/device-page.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { deviceWith } from './user-code.ts';

// RFC 8628 §5.1
const MAX_FAILURES = 10;
const WINDOW_MS = 15 * 60_000;
const MAX_TYPED = 40;

const typedCode = ({ parameters }: Visit): string | undefined =>
  parameters.get('user_code')?.slice(0, MAX_TYPED);

function askForCode(visit: Visit, formError?: FormError): Answer {
  const encrypted = encryptFlow(visit, startFlow(visit, { kind: 'code entry' }));
  return devicePage(visit, encrypted, typedCode(visit), formError);
}

/** A code in the URL is only filled in: it is looked up once the user sends it (§3.3.1). */
export async function showDevice(visit: Visit): Promise<Answer> {
  return askForCode(visit);
}

async function waitingDevice(issuer: Issuer, userCode: string): Promise<DeviceRequest | undefined> {
  const device = await deviceWith(issuer, userCode);
  return device && (await usesOf(issuer, device.userCodeHash)).length === 0 ? device : undefined;
}

export async function enterCode(visit: Visit): Promise<Answer> {
  readFlow(visit);
  const { issuer, words } = visit;
  const { tenant, caller, platform } = issuer;
  const key = `f:${derive(tenant.secret, 'user code failures', throttledIpOf(caller.ip))}`;
  const throttle = { key, limit: MAX_FAILURES, windowMs: WINDOW_MS };

  const userCode = normalizeUserCode(typedCode(visit) ?? '');
  const device = userCode === undefined ? undefined : await waitingDevice(issuer, userCode);
  // Counted after the look-up, so that guesses sent all at once get no more answers.
  const wait = await countAttempt(platform.state, tenant.id, throttle, device ? 0 : 1);
  if (wait > 0) return askForCode(visit, throttledFormError(words, wait));
  if (!device || !userCode) return askForCode(visit, { text: words.device.unknown });
  const purpose = { kind: 'device', userCode, deviceHash: device.hash } as const;
  const flow = startFlow(visit, purpose);
  return proceed(visit, flow);
}
