import { InputError } from '@grantlog/input';
import type { ConfigurationStep } from '../configuration.ts';
import type { Change } from '../tenants/change.ts';
import { insertDomain, removeDomain } from './writes.ts';

/** A file only makes and drops claims. It neither verifies a domain nor revokes what one issued. */
export async function applyDomains(
  change: Change,
  names: readonly string[],
  prune: boolean,
): Promise<ConfigurationStep[]> {
  const rows = await change.tx.domain.findMany({ where: { tenantId: change.tenantId } });
  const steps: ConfigurationStep[] = [];
  for (const { name, epoch } of prune ? rows : []) {
    if (names.includes(name)) continue;
    if (epoch !== null) {
      const problem = `leaves out the verified domain ${name}. List it, or call removeDomain first`;
      throw new InputError('domains', problem, 'CONFLICT');
    }
    await removeDomain(change, name);
    steps.push({ action: 'delete', kind: 'domain', id: name, fields: [] });
  }
  for (const [index, name] of names.entries()) {
    if (rows.some((row) => row.name === name)) continue;
    await insertDomain(change, name).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`domains.${index}`, error.problem, error.code);
    });
    steps.push({ action: 'create', kind: 'domain', id: name, fields: [] });
  }
  return steps;
}
