import type { Signer } from '@grantlog/keys';
import { domainNamed } from '@grantlog/tenancy';
import type { Client, OwnDomain, SigningAlgorithm, Tenant } from '@grantlog/tenancy';

/** The tenant that issues, and the time of the request. */
export interface IssuerContext {
  tenant: Tenant;
  /** The issuer identifier. */
  url: string;
  /** The domain of `url`, unless that is the URL with the slug. */
  domain: OwnDomain | undefined;
  now: number;
  nowMs: number;
  /** The tenant's issuer identifier at a domain of its own or, with none, under its slug. */
  urlAt(domain: string | undefined): string;
}

/** The same tenant as the issuer at another of its URLs. */
export function issuerAt(issuer: IssuerContext, domain: OwnDomain | undefined): IssuerContext {
  if (domain === issuer.domain) return issuer;
  const { tenant, now, nowMs } = issuer;
  const urlAt = (name: string | undefined): string => issuer.urlAt(name);
  return { tenant, url: urlAt(domain?.name), domain, now, nowMs, urlAt };
}

/** The issuer at which users sign in, whichever of the tenant's URLs was called. */
export function currentIssuer(issuer: IssuerContext): IssuerContext {
  return issuerAt(issuer, domainNamed(issuer.tenant, issuer.tenant.issuerDomain));
}

/** Whether a value is the tenant's issuer identifier at any of its URLs. */
export function isIssuerUrl(issuer: IssuerContext, value: unknown): boolean {
  const names = [undefined, ...issuer.tenant.domains.map(({ name }) => name)];
  return names.some((name) => issuer.urlAt(name) === value);
}

export function signerOf(tenant: Tenant, client: Client, algorithm: SigningAlgorithm): Signer {
  if (algorithm === 'HS256' && client.signingSecret) {
    return { algorithm, secret: client.signingSecret };
  }
  const key = tenant.keys.find((key) => key.state === 'active' && key.algorithm === algorithm);
  if (!key) throw new Error(`Tenant ${tenant.id} has no active ${algorithm} key`);
  return key;
}
