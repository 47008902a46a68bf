import type { Client } from '@grantlog/tenancy';

/**
 * Where a page may send someone to start a client afresh: the site of a redirect URI, which is
 * `preferred` if that is still one. Anyone can register a client, so only the tenant's own count.
 */
export function appUrlOf(
  client: Pick<Client, 'source' | 'disabled' | 'redirectUris'>,
  preferred?: string,
): string | undefined {
  if (client.source !== 'tenant' || client.disabled) return undefined;
  const sites = client.redirectUris.flatMap((uri) => {
    const url = URL.parse(uri);
    return url && /^https?:$/.test(url.protocol) ? `${url.origin}/` : [];
  });
  return sites.find((site) => preferred?.startsWith(site)) ?? sites[0];
}
