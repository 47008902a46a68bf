import { changedFields } from '@grantlog/input';
import { refuseTenantMistakes, type TenantSettings } from '@grantlog/tenancy';
import { scheduleRotations } from '../keys/lifecycle.ts';
import { removeLinksTurnedOff } from '../links/removal.ts';
import type { Change } from './change.ts';
import { settingsColumns } from './record.ts';

/** Returns the names of the settings that changed. */
export async function writeSettings(change: Change, settings: TenantSettings): Promise<string[]> {
  const { tx, tenantId, configVersion } = change;
  const changed = changedFields(change.settings, settings);
  if (changed.length === 0) return changed;
  refuseTenantMistakes(change.settings, settings);
  // Turning documents off revokes their clients' tokens for good, as disabling any client does.
  const switched =
    settings.registration.metadataDocuments !== change.settings.registration.metadataDocuments;
  const data = {
    ...settingsColumns(settings),
    // Until the tenant sets a policy, its exported file stays one that the first release can read.
    ...(!changed.includes('signIn') && { signIn: undefined }),
    documentEpoch: switched ? configVersion : undefined,
  };
  await tx.tenant.update({ where: { id: tenantId }, data });
  const before = change.settings.restrictedScopes;
  const added = settings.restrictedScopes.filter((scope) => !before.includes(scope));
  const restricted = added.length > 0 && { restrictedScopes: added };
  change.settings = settings;
  if (changed.includes('signIn')) await removeLinksTurnedOff(change);
  if (changed.includes('keyRotationDays')) await scheduleRotations(change);
  change.emit({
    type: 'grantlog.tenant.updated.v1',
    data: { changed, ...restricted, configVersion },
  });
  return changed;
}
