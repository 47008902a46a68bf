import { Refusal, Throttled } from '@grantlog/grants';
import { clientFromMetadataDocument } from '@grantlog/grants/registration';
import { createRateLimiter, throttledIpOf } from '@grantlog/runtime';
import type { Client } from '@grantlog/tenancy';
import type { Issuer } from '../issuer.ts';
import { RemoteDocuments } from './remote-documents.ts';

const MAX_URL = 500;
// Anyone can name a URL, so fetches are bounded for each caller and for each tenant.
const CALLER_FETCHES = { perSecond: 1, burst: 30 };
const TENANT_FETCHES = { perSecond: 10, burst: 60 };

const limit = createRateLimiter();
const documents = new RemoteDocuments('metadata document', (json, { tenant }, url) => {
  // Checked before it is kept, and again at each use under the tenant's settings of the time.
  clientFromMetadataDocument(url, json, tenant);
  return { json };
});

/** In canonical form, which has no dot segment, so that one document has one client_id. */
function assertDocumentUrl(id: string): void {
  const url = id.length <= MAX_URL && !id.includes('#') ? URL.parse(id) : null;
  if (url?.href === id && url.pathname !== '/' && !url.username && !url.password) return;
  const description =
    'A client_id URL is in canonical form, with a path and no fragment, user name or password';
  throw new Refusal('invalid_client', description);
}

function admitFetch({ tenant, caller, nowMs }: Issuer): void {
  const wait =
    limit(`${tenant.id} ${throttledIpOf(caller.ip)}`, CALLER_FETCHES, nowMs) ||
    limit(tenant.id, TENANT_FETCHES, nowMs);
  if (wait > 0) throw new Throttled('Too many metadata documents were asked for', wait);
}

/** A client whose id is its metadata's URL (draft-ietf-oauth-client-id-metadata-document). */
export async function documentedClient(issuer: Issuer, id: string): Promise<Client> {
  assertDocumentUrl(id);
  const epoch = issuer.tenant.documentEpoch;
  const known = documents.known(issuer, id, epoch);
  if (!known) admitFetch(issuer);
  const { json } = await (known ?? documents.fetch(issuer, id, epoch));
  return {
    ...clientFromMetadataDocument(id, json, issuer.tenant),
    id,
    epoch,
    disabled: false,
    source: 'metadata_document',
    secrets: [],
  };
}
