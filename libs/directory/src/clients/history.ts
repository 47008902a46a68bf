import type { Prisma, Row } from '@grantlog/database';
import { afterTenantChange, beginHistory } from '@grantlog/grants/registration';
import type { RegistrationHistory } from '@grantlog/grants/registration';
import type { ClientSettings } from '@grantlog/tenancy';
import { asJson, stored } from '../rows.ts';

/** Undefined for a client that registered under the first release, and was changed under it. */
export function historyOf(
  row: Row.Client,
  settings: ClientSettings,
): RegistrationHistory | undefined {
  if (row.registrationHistory !== null) return stored<RegistrationHistory>(row.registrationHistory);
  return row.updatedAt.getTime() === row.createdAt.getTime() ? beginHistory(settings) : undefined;
}

/** For a change of a client's settings. Undefined leaves the column alone. */
export function historyColumnAfter(
  row: Row.Client,
  before: ClientSettings,
  after: ClientSettings,
): Prisma.InputJsonObject | undefined {
  const history = row.source === 'registration' ? historyOf(row, before) : undefined;
  return history && asJson(afterTenantChange(afterTenantChange(history, before), after));
}
