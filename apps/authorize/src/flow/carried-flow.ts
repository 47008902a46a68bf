import type { Visit } from '../browser/visit.ts';
import { decryptFlow, encryptFlow, isOfThisBrowser, restartUrl, type Flow } from './flow.ts';

/** What is left of a flow where a mailed link is opened. */
export interface ResumedFlow {
  /** Only in the browser that began it, and while it lasts. */
  flow: Flow | undefined;
  /** Begins the same request again, in any browser. A pushed request has none. */
  restartUrl: string | undefined;
}

/** A flow as text to store with a mailed link. It is encrypted, and too long for the link itself. */
export function carryFlow(visit: Visit, flow: Flow): string {
  return encryptFlow(visit, { ...flow, shown: undefined });
}

export function resumeFlow(visit: Visit, carried: string | undefined): ResumedFlow {
  const flow = decryptFlow(visit, carried);
  if (!flow) return { flow: undefined, restartUrl: undefined };
  const goesOn = flow.expiresAt > visit.issuer.now && isOfThisBrowser(visit, flow);
  return { flow: goesOn ? flow : undefined, restartUrl: restartUrl(visit, flow) };
}
