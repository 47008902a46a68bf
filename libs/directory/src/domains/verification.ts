import type { Row } from '@grantlog/database';
import { asJson } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import type { DomainCheck, DomainProblem } from './record.ts';
import { refuseOwnHost } from './writes.ts';

const MAX_SEEN = 10;
const MAX_SEEN_LENGTH = 255;

/** The values of a TXT record, or why they could not be read. */
export interface Lookup {
  values: readonly string[];
  error?: string | undefined;
}

export const RESERVE_DOMAIN =
  'INSERT INTO used_domains (name, tenant_id) VALUES ($1, $2) ON CONFLICT DO NOTHING';

/**
 * Apps may still trust an issuer whose tenant has left it, so a domain stays with the first tenant
 * that verified it. Of two that verify at once, the second waits for the first at the insert.
 */
async function reserve({ tx, tenantId }: Change, name: string): Promise<boolean> {
  await tx.$executeRawUnsafe(RESERVE_DOMAIN, name, tenantId);
  return (await tx.usedDomain.count({ where: { name, tenantId } })) === 1;
}

/** Only a tenant that has proved a domain learns that another one has it. */
async function problemOf(
  change: Change,
  { name, challenge }: Row.Domain,
  { values, error }: Lookup,
): Promise<DomainProblem | undefined> {
  if (error !== undefined) return 'dns_failure';
  if (values.length === 0) return 'no_record';
  if (!values.includes(challenge)) return 'wrong_value';
  return (await reserve(change, name)) ? undefined : 'in_use';
}

/** A record can hold any bytes, and Postgres cannot. */
const printable = (value: string): string =>
  value.slice(0, MAX_SEEN_LENGTH).replace(/[^ -~]/g, '\uFFFD');

/** Keeps what a look-up found, and verifies the domain if that is its challenge. */
export async function checkDomain(
  change: Change,
  row: Row.Domain,
  lookup: Lookup,
): Promise<Row.Domain> {
  const { tx, tenantId, configVersion, now } = change;
  const { name } = row;
  if (row.epoch !== null) return row;
  refuseOwnHost(change, name);
  const problem = await problemOf(change, row, lookup);
  const seenValues = lookup.values.toSorted().slice(0, MAX_SEEN).map(printable);
  const check: DomainCheck = { timeMs: now.getTime(), seenValues, problem, error: lookup.error };
  if (!problem) {
    change.emit({ type: 'grantlog.domain.verified.v1', data: { domain: name, configVersion } });
  }
  return tx.domain.update({
    where: { tenantId_name: { tenantId, name } },
    data: { lastCheck: asJson(check), ...(!problem && { epoch: configVersion, verifiedAt: now }) },
  });
}
