import type { Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { randomSecret } from '@grantlog/keys';
import { checkQuota, taken } from '../rows.ts';
import type { Change } from '../tenants/change.ts';

const MAX_DOMAINS = 10;

export function refuseOwnHost({ context }: Change, name: string): void {
  if (name !== URL.parse(context.limits.publicUrl)?.hostname.replace(/\.$/, '')) return;
  throw new InputError('name', "is the server's own host, which all tenants share");
}

/** Each claim has a new challenge, so a record that is left in DNS proves no later one. */
export async function insertDomain(change: Change, name: string): Promise<Row.Domain> {
  const { tx, tenantId, now } = change;
  refuseOwnHost(change, name);
  const challenge = `grantlog-verification=${randomSecret('nonce')}`;
  const data = { tenantId, name, challenge, createdAt: now };
  const [row] = await tx.domain.createManyAndReturn({ data, skipDuplicates: true });
  if (!row) throw taken('name');
  checkQuota(await tx.domain.count({ where: { tenantId } }), MAX_DOMAINS, 'domains');
  change.emit({ type: 'grantlog.domain.added.v1', data: { domain: name } });
  return row;
}

export async function removeDomain(change: Change, name: string): Promise<void> {
  const { tx, tenantId, configVersion } = change;
  const { count } = await tx.domain.deleteMany({ where: { tenantId, name } });
  if (count === 0) return;
  change.emit({ type: 'grantlog.domain.removed.v1', data: { domain: name, configVersion } });
}

/** To a verified domain or, with none, to the URL with the slug. Returns the tenant's row. */
export async function moveIssuer(change: Change, domain: string | undefined): Promise<Row.Tenant> {
  const { tx, row, configVersion } = change;
  const previousDomain = row.issuerDomain ?? undefined;
  if (domain === previousDomain) return row;
  const data = { domain, previousDomain, configVersion };
  change.emit({ type: 'grantlog.issuer.moved.v1', data });
  return tx.tenant.update({
    where: { id: row.id },
    data: { issuerDomain: domain ?? null, issuerEpoch: configVersion, version: configVersion },
  });
}
