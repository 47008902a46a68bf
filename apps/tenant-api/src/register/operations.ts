import type { Author, Registration, RegistrationAccess } from '@grantlog/directory';
import type { Actor } from '@grantlog/events';
import { Refusal } from '@grantlog/grants';
import { clientMetadataOf } from '@grantlog/grants/registration';
import type { Issuer } from '@grantlog/issuer';
import { NO_TOKEN } from '@grantlog/issuer/http';
import { toSeconds } from '@grantlog/runtime';
import { usesSecret } from '@grantlog/tenancy';
import { fieldsChangedByTenant } from './past-changes.ts';
import { countingBadTokens, countRegistration } from './throttle.ts';

export interface Request {
  issuer: Issuer;
  /** From the path. Empty at the registration endpoint itself. */
  clientId: string;
  bearer: string | undefined;
  /** Throws a `Refusal` unless the body is JSON. */
  metadata(): unknown;
}

export type Operation = (request: Request) => Promise<{ status: number; body?: object }>;

function authorOf(issuer: Issuer, actor: Actor): Author {
  return { ...issuer.origin(actor), traceparent: issuer.caller.traceparent };
}

function accessOf({ issuer, clientId, bearer }: Request): RegistrationAccess {
  if (bearer === undefined) throw new Refusal(NO_TOKEN, 'Send the registration access token');
  return { tenantId: issuer.tenant.id, clientId, token: bearer };
}

// RFC 7591 §3.2.1, RFC 7592 §3
function informationOf(issuer: Issuer, registration: Registration): object {
  const { clientId, clientSecret, createdAt, settings, token } = registration;
  return {
    client_id: clientId,
    client_id_issued_at: toSeconds(createdAt.getTime()),
    client_secret: clientSecret,
    client_secret_expires_at: usesSecret(settings) ? 0 : undefined,
    registration_access_token: token,
    registration_client_uri: `${issuer.url}/register/${clientId}`,
    ...clientMetadataOf(registration),
  };
}

/** RFC 7591 §3.1. */
export const register: Operation = async ({ issuer, bearer, metadata }) => {
  const { tenant, platform } = issuer;
  const { mode } = tenant.registration;
  if (mode === 'off') throw new Refusal('access_denied', 'This tenant takes no registrations');
  if (mode === 'token' && bearer === undefined) {
    throw new Refusal(NO_TOKEN, 'Send an initial access token');
  }
  const request = { metadata: metadata(), initialToken: bearer };
  const author = authorOf(issuer, { type: 'anonymous' });
  const create = (): Promise<Registration> =>
    platform.directory.registrations.create(tenant.id, request, author);
  const registration = await (bearer === undefined
    ? countRegistration(issuer, 1).then(create)
    : countingBadTokens(issuer, create));
  return { status: 201, body: informationOf(issuer, registration) };
};

/** RFC 7592 §2.1. */
export const read: Operation = async (request) => {
  const { issuer } = request;
  const registration = await issuer.platform.directory.registrations.get(accessOf(request));
  return { status: 200, body: informationOf(issuer, registration) };
};

/** RFC 7592 §2.2. */
export const replace: Operation = async (request) => {
  const { issuer, clientId } = request;
  const access = accessOf(request);
  const metadata = request.metadata();
  // Each change makes every replica reload the tenant, and anyone may hold such a token.
  await countRegistration(issuer, 1);
  const author = authorOf(issuer, { type: 'client', id: clientId });
  const { registrations } = issuer.platform.directory;
  const pastChanges = (): Promise<string[]> => fieldsChangedByTenant(issuer, clientId);
  const registration = await registrations.replace(access, { metadata, pastChanges }, author);
  return { status: 200, body: informationOf(issuer, registration) };
};

/** RFC 7592 §2.3. */
export const remove: Operation = async (request) => {
  const { issuer, clientId } = request;
  const author = authorOf(issuer, { type: 'client', id: clientId });
  await issuer.platform.directory.registrations.delete(accessOf(request), author);
  return { status: 204 };
};
