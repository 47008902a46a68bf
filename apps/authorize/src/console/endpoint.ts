import { Refusal } from '@grantlog/grants';
import { consoleUrl } from '@grantlog/service';
import type { Answer, Visit } from '../browser/visit.ts';
import { startFlow } from '../flow/flow.ts';
import { proceed } from '../flow/proceed.ts';
import { requireConsole } from './ticket.ts';

const SHA_256 = /^[\w-]{43}$/;

/** A named admin's sign-in. The console sends the hash of a cookie that it has just set. */
export async function signInToConsole(visit: Visit): Promise<Answer> {
  requireConsole(visit);
  const { platform, tenant } = visit.issuer;
  const challenge = visit.parameters.get('challenge');
  if (challenge === undefined) {
    return { location: `${consoleUrl(platform.settings)}?tenant=${tenant.slug}` };
  }
  if (!SHA_256.test(challenge)) {
    throw new Refusal('invalid_request', 'The challenge is not one that the console made');
  }
  return proceed(visit, startFlow(visit, { kind: 'console', challenge }));
}
