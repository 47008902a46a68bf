import { DPOP_ALGORITHMS } from './dpop-proof.ts';
import type { Json } from './json.ts';
import { resourceOf, type ResourceServerOptions } from './options.ts';

/** Protected resource metadata (RFC 9728). Serve `document` as JSON at `path`. */
export interface ResourceMetadata {
  url: string;
  path: string;
  document: Json;
}

export function resourceMetadata(options: ResourceServerOptions): ResourceMetadata | undefined {
  const resource = resourceOf(options);
  if (resource === undefined) return undefined;
  const { origin, pathname } = new URL(resource);
  // RFC 9728 §3.1: the well-known part goes between the host and the path.
  const path = `/.well-known/oauth-protected-resource${pathname === '/' ? '' : pathname}`;
  const methods = ['header', 'body', ...(options.allowQueryToken ? ['query'] : [])];
  return {
    url: origin + path,
    path,
    document: {
      resource,
      resource_name: options.name,
      authorization_servers: [options.issuer],
      scopes_supported: options.scopes,
      bearer_methods_supported: options.requireDpop ? [] : methods,
      dpop_signing_alg_values_supported: DPOP_ALGORITHMS,
      dpop_bound_access_tokens_required: options.requireDpop ?? false,
    },
  };
}
