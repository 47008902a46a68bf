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
