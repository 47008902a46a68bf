import { permissionsOf, Refusal } from '@grantlog/grants';
import { admit } from '@grantlog/grants/token';
import { digest } from '@grantlog/keys';
import type { SignedInUser } from '../browser/sessions.ts';
import { pageUrl, type Answer, type Visit } from '../browser/visit.ts';
import { consentPage, type ConsentDetails } from '../views/consent-page.ts';
import { noAccessPage } from '../views/no-access-page.ts';
import type { Candidate, ConsentRequest } from './consent-request.ts';
import { encryptFlow, flowError, readFlow, type Flow } from './flow.ts';
import { consentRequestOf, positionOf } from './position.ts';
import { whenSignedIn } from './present.ts';

// No hash is empty, so a page that showed no terms can allow none.
const NO_TERMS = '';

function detailsHash({ client, access }: ConsentDetails): string {
  return digest(JSON.stringify([client.id, client.epoch, access.scope, access.resources]));
}

function permissionsHash({ issuer }: Visit, { access }: ConsentDetails): string {
  return digest(JSON.stringify(permissionsOf(issuer.tenant.apis, access)));
}

/** The first release's page has only the first hash, and shows no claims. */
function wasShown(visit: Visit, { shown }: Flow, details: ConsentDetails): boolean {
  if (shown?.terms !== detailsHash(details)) return false;
  return shown.permissions === undefined
    ? details.access.claims === undefined
    : shown.permissions === permissionsHash(visit, details);
}

export async function candidateOf(
  { issuer: { tenant, users } }: Visit,
  { client, access: asked }: ConsentRequest,
  signedIn: SignedInUser,
): Promise<Candidate> {
  const admission = await admit(tenant, client, users, { userId: signedIn.user.id, asked });
  return { ...signedIn, ...admission };
}

/** The consent page with what this user can give, or the page that says that they can give none. */
export function askUser(
  visit: Visit,
  flow: Flow,
  consentRequest: ConsentRequest,
  { user, access }: Candidate,
): Answer {
  const details = access && { ...consentRequest, access };
  const shown = {
    userId: user.id,
    terms: details ? detailsHash(details) : NO_TERMS,
    permissions: details && permissionsHash(visit, details),
  };
  const encrypted = encryptFlow(visit, { ...flow, shown });
  // After a redirect, Back and reload do not post the password again (RFC 9700 §4.12).
  const location = visit.method === 'POST' && pageUrl(visit, '/consent', [['flow', encrypted]]);
  if (location) return { location };
  return details
    ? consentPage(visit, details, user, encrypted)
    : noAccessPage(visit, consentRequest, user, encrypted);
}

/** Takes an answer only from the account that saw these very details. */
async function takeAnswer(
  visit: Visit,
  flow: Flow,
  consentRequest: ConsentRequest,
  signedIn: SignedInUser,
): Promise<Answer> {
  const candidate = await candidateOf(visit, consentRequest, signedIn);
  const { access, reason } = candidate;
  const isAnswer = visit.method === 'POST' && signedIn.user.id === flow.shown?.userId;
  const decision = isAnswer ? visit.parameters.get('decision') : undefined;
  if (reason) {
    if (decision === 'deny') return consentRequest.deny(signedIn, reason);
    const answer = await consentRequest.turnAway(signedIn, reason);
    return answer ?? askUser(visit, flow, consentRequest, candidate);
  }
  if (!isAnswer || !wasShown(visit, flow, { ...consentRequest, access })) {
    return askUser(visit, flow, consentRequest, candidate);
  }

  if (decision === 'allow') return consentRequest.allow(signedIn, access);
  if (decision === 'deny') return consentRequest.deny(signedIn);
  throw new Refusal('invalid_request', 'The decision is neither allow nor deny');
}

/** The consent page and its form. A step may have become due since the page was shown. */
export async function consent(visit: Visit): Promise<Answer> {
  const flow = readFlow(visit);
  const request = await consentRequestOf(visit, flow);
  if (!request) throw flowError(visit, flow, 'foreign');
  const position = await positionOf(visit, flow, request);
  return whenSignedIn(visit, position, (signedIn) =>
    takeAnswer(visit, position.flow, request, signedIn),
  );
}
