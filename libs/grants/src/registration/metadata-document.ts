import { isRecord } from '@grantlog/input';
import type { ClientSettings, Tenant } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import { parseDocumentMetadata, USER_GRANTS } from './metadata.ts';

// A document sets no lifetime, so these are never reached.
const NO_LIFETIMES = { maxAccessTokenSeconds: 1, maxGrantSeconds: 1 };

function refuse(problem: string): never {
  throw new Refusal('invalid_client', `The client ID metadata document is not valid: ${problem}`);
}

/**
 * The client that a client ID metadata document describes
 * (draft-ietf-oauth-client-id-metadata-document). `url` is the client_id, where it was fetched.
 */
export function clientFromMetadataDocument(
  url: string,
  document: unknown,
  tenant: Pick<Tenant, 'registration'>,
): ClientSettings {
  if (!isRecord(document)) refuse('it must be a JSON object');
  if (document.client_id !== url) refuse('client_id must be the URL of the document');
  const method = document.token_endpoint_auth_method ?? 'none';
  const shared = 'client_secret' in document || 'client_secret_expires_at' in document;
  if (shared || (method !== 'none' && method !== 'private_key_jwt')) {
    refuse('a public document can use only none or private_key_jwt, and no secret');
  }

  const asked = document.grant_types;
  const isNames = Array.isArray(asked) && asked.every((name) => typeof name === 'string');
  const metadata = {
    ...document,
    client_name: document.client_name ?? URL.parse(url)?.host,
    token_endpoint_auth_method: method,
    // A document lists what any server might offer, in any number.
    grant_types: isNames ? USER_GRANTS.filter((name) => asked.includes(name)) : asked,
    response_types: undefined,
    // Honouring these would take a stored client: a key made for it, a URL to call later.
    id_token_signed_response_alg: undefined,
    backchannel_logout_uri: undefined,
  };
  const permitted = { grantTypes: USER_GRANTS, scopes: tenant.registration.scopes };
  try {
    const settings = parseDocumentMetadata(metadata, permitted, NO_LIFETIMES);
    return { ...settings, requirePkce: true };
  } catch (error) {
    if (error instanceof Refusal) refuse(error.message);
    throw error;
  }
}
