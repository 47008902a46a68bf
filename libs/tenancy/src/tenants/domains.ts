import { InputError, parseInput } from '@grantlog/input';
import { domainName } from './sign-in-policy.ts';
import type { OwnDomain, Tenant } from './tenant.ts';

/** The tenant's verified domain of this name. */
export function domainNamed(
  tenant: Pick<Tenant, 'domains'>,
  name: string | undefined,
): OwnDomain | undefined {
  return name === undefined ? undefined : tenant.domains.find((domain) => domain.name === name);
}

/** Whether what was issued under a domain has lost it. Verifying it again brings nothing back. */
export function isDomainRemoved(
  tenant: Pick<Tenant, 'domains'>,
  domain: OwnDomain | undefined,
): boolean {
  return domain !== undefined && domainNamed(tenant, domain.name)?.epoch !== domain.epoch;
}

/** Where the TXT record that proves a domain goes. The underscore follows RFC 8552. */
export function recordNameOf(domain: string): string {
  return `_grantlog-challenge.${domain}`;
}

// RFC 1035 §2.3.4, less the label of the record.
const MAX_NAME = 253 - recordNameOf('').length;

export const claimedDomain = domainName.max(MAX_NAME);

/** The `name` of a domain in a request, in lower case and Punycode. */
export function parseDomainName(name: string, field = 'name'): string {
  try {
    return parseInput(claimedDomain, name);
  } catch (error) {
    throw error instanceof InputError ? error.under(field) : error;
  }
}
