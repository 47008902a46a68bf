import type { Row } from '@grantlog/database';
import { recordNameOf } from '@grantlog/tenancy';
import { stored } from '../rows.ts';

export type DomainProblem = 'no_record' | 'wrong_value' | 'dns_failure' | 'in_use';

/** What one look-up of a domain's TXT record found. */
export interface DomainCheck {
  timeMs: number;
  seenValues: string[];
  problem?: DomainProblem | undefined;
  /** The resolver's code, for a `dns_failure`. */
  error?: string | undefined;
}

export interface DomainRecord {
  name: string;
  recordName: string;
  recordValue: string;
  isIssuer: boolean;
  lastCheck: DomainCheck | undefined;
  verifiedAt: Date | undefined;
  createdAt: Date;
}

export function domainRecordOf(row: Row.Domain, issuerDomain: string | null): DomainRecord {
  const { name, challenge, createdAt } = row;
  return {
    name,
    recordName: recordNameOf(name),
    recordValue: challenge,
    isIssuer: name === issuerDomain,
    lastCheck: stored<DomainCheck | null>(row.lastCheck) ?? undefined,
    verifiedAt: row.verifiedAt ?? undefined,
    createdAt,
  };
}
