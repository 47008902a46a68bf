import type { User } from '@grantlog/accounts';
import { permissionsOf, Refusal, Throttled } from '@grantlog/grants';
import { admit } from '@grantlog/grants/token';
import { checkPassword } from '@grantlog/issuer';
import { digest } from '@grantlog/keys';
import { authorizationConsentRequest } from '../authorization/consent-request.ts';
import { signedInUser, startSession, type SignedInUser } from '../browser/sessions.ts';
import { pageUrl, type Answer, type Visit } from '../browser/visit.ts';
import { deviceConsentRequest } from '../device/consent-request.ts';
import { consentPage, type ConsentDetails } from '../views/consent-page.ts';
import { noAccessPage } from '../views/no-access-page.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { signInPage } from '../views/sign-in-page.ts';
import { flowError, readFlow, encryptFlow, type Flow } from './flow.ts';
import type { Candidate, ConsentRequest } from './consent-request.ts';

const MAX_USERNAME = 320;
// No hash is empty, so a page that showed no terms can allow none.
const NO_TERMS = '';

async function consentRequestOf(visit: Visit, flow: Flow): Promise<ConsentRequest | undefined> {
  const { purpose } = flow;
  if (purpose.kind === 'authorization') return authorizationConsentRequest(visit, flow, purpose);
  return purpose.kind === 'device' ? deviceConsentRequest(visit, flow, purpose) : undefined;
}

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

export function askToSignIn(
  visit: Visit,
  flow: Flow,
  consentRequest?: ConsentRequest,
  retry?: { username: string | undefined; formError: FormError },
): Answer {
  return signInPage(visit, {
    encryptedFlow: encryptFlow(visit, { ...flow, shown: undefined }),
    client: consentRequest?.client,
    username: retry ? retry.username : consentRequest?.loginHint,
    formError: retry?.formError,
  });
}

async function candidateOf(
  { issuer: { tenant, users } }: Visit,
  { client, access: asked }: ConsentRequest,
  signedIn: SignedInUser,
): Promise<Candidate> {
  const admission = await admit(tenant, client, users, { userId: signedIn.user.id, asked });
  return { ...signedIn, ...admission };
}

/** The consent page with what this user can give, or the page that says that they can give none. */
function askUser(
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

/** The first step of a consent request: its answer, or the page that it needs. */
export async function begin(
  visit: Visit,
  flow: Flow,
  consentRequest: ConsentRequest,
): Promise<Answer> {
  const present = await signedInUser(visit);
  const isAccepted = present && consentRequest.accepts(present);
  const candidate = isAccepted ? await candidateOf(visit, consentRequest, present) : undefined;
  return (
    (await consentRequest.answerUnasked(candidate, false)) ??
    (candidate
      ? askUser(visit, flow, consentRequest, candidate)
      : askToSignIn(visit, flow, consentRequest))
  );
}

export async function showSignIn(visit: Visit): Promise<Answer> {
  if (visit.parameters.get('flow') === undefined) return { location: `${visit.base}/account` };
  const flow = readFlow(visit);
  return askToSignIn(visit, flow, await consentRequestOf(visit, flow));
}

async function identify(
  { issuer, words, parameters }: Visit,
  login: string | undefined,
  clientId: string | undefined,
): Promise<User | FormError> {
  const password = parameters.get('password');
  if (login === undefined || password === undefined) return { text: words.signIn.incomplete };
  try {
    const user = await checkPassword(issuer, { login, password, clientId });
    return user ?? { text: words.signIn.refused };
  } catch (error) {
    if (error instanceof Throttled) return throttledFormError(words, error.retryAfterSeconds);
    throw error;
  }
}

export async function signIn(visit: Visit): Promise<Answer> {
  const flow = readFlow(visit);
  const consentRequest = await consentRequestOf(visit, flow);
  if (await consentRequest?.isFinished()) throw flowError(visit, flow, 'answered');

  const username = visit.parameters.get('username')?.slice(0, MAX_USERNAME);
  const user = await identify(visit, username, consentRequest?.client.id);
  if ('text' in user)
    return askToSignIn(visit, flow, consentRequest, { username, formError: user });

  const signedIn = await startSession(visit, user, flow.id);
  if (!consentRequest) return { location: `${visit.base}/account?ui_locales=${flow.language}` };
  const candidate = await candidateOf(visit, consentRequest, signedIn);
  return (
    (await consentRequest.answerUnasked(candidate, true)) ??
    askUser(visit, flow, consentRequest, candidate)
  );
}

/** Shows the consent page. Takes an answer only from the account that saw these very details. */
export async function consent(visit: Visit): Promise<Answer> {
  const flow = readFlow(visit);
  const consentRequest = await consentRequestOf(visit, flow);
  if (!consentRequest) throw flowError(visit, flow, 'foreign');

  const signedIn = await signedInUser(visit);
  const sameAccount = signedIn !== undefined && signedIn.user.id === flow.shown?.userId;
  if (!signedIn || !(sameAccount || consentRequest.accepts(signedIn))) {
    return askToSignIn(visit, flow, consentRequest);
  }
  const candidate = await candidateOf(visit, consentRequest, signedIn);
  const { access, reason } = candidate;
  const isAnswer = visit.method === 'POST' && sameAccount;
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
