import { nameKey } from '@grantlog/accounts';
import type { Row } from '@grantlog/database';
import type { ConfiguredClient } from '@grantlog/tenancy';
import { clientSettingsOf } from '../clients/record.ts';
import { found } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { checkAllExist, idsByName } from './named.ts';

/**
 * A restore can leave a client with a group that is gone, which lets nobody in. That must not
 * stand in the way of other changes, so the list is checked only when it gains a group.
 */
export async function checkAllowedGroups(
  change: Change,
  before: readonly string[],
  after: readonly string[],
): Promise<void> {
  if (after.every((id) => before.includes(id))) return;
  await checkAllExist(change, 'group', 'allowedGroupIds', after);
}

/** The clients of a configuration file, with the ids of the groups that it names in their settings. */
export async function withAllowedGroupIds(
  change: Change,
  clients: readonly ConfiguredClient[],
  rows: readonly Row.Client[],
): Promise<ConfiguredClient[]> {
  const idsOfGroups = await idsByName(change, 'group');
  const known = new Set(idsOfGroups.values());
  const stored = new Map(rows.map((row) => [row.id, row]));
  return clients.map(({ allowedGroups, ...client }, index) => {
    const row = stored.get(client.id);
    const current = row ? clientSettingsOf(row, change.context.limits).allowedGroupIds : [];
    const ids = allowedGroups?.references.map((reference, at) => {
      if (known.has(reference) || current.includes(reference)) return reference;
      const { field } = allowedGroups;
      const named = field === 'allowedGroups' ? idsOfGroups.get(nameKey(reference)) : undefined;
      return found(named, 'group', `clients.${index}.${field}.${at}`);
    });
    const allowedGroupIds = [...new Set(ids ?? current)];
    return { ...client, settings: { ...client.settings, allowedGroupIds } };
  });
}

/** A client for export. A group that is gone keeps its id, since leaving it out could open the client. */
export function withAllowedGroupNames(
  client: ConfiguredClient,
  names: ReadonlyMap<string, string>,
): ConfiguredClient {
  const references = client.settings.allowedGroupIds.map((id) => names.get(id) ?? id);
  if (references.length === 0) return client;
  const settings = { ...client.settings, allowedGroupIds: [] };
  return { ...client, settings, allowedGroups: { field: 'allowedGroups', references } };
}
