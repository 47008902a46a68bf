import { indexedOffsets, oldestRevocations } from '@grantlog/audit';
import { readGaps, type EventLog, type Witness } from '@grantlog/event-log';
import type { Platform } from '@grantlog/service';
import { readEvents } from '../read-events.ts';

type Stores = Pick<Platform, 'database' | 'log'>;

/** The audit index speaks for a time in which no one watched the log, as before an upgrade. */
export function auditWitness({ database: { pool }, log }: Stores): Witness {
  return {
    offsets: () => indexedOffsets(pool),
    async hasLostRevocation(topic, sinceMs) {
      const earlier = (await readGaps(pool)).filter((gap) => gap.topic === topic);
      const fromMs = Math.max(sinceMs, ...earlier.map(({ foundMs }) => foundMs));
      const unseen = await oldestRevocations(pool, topic, fromMs);
      if (unseen.size > 0) await readEvents(log, topic, ({ id }) => unseen.delete(id));
      return unseen.size > 0;
    },
  };
}

/** Each tenant's highest version in the log. */
export async function loggedVersions(log: EventLog): Promise<Map<string, number>> {
  const versions = new Map<string, number>();
  await readEvents(log, 'tenants', ({ tenantid, data }) => {
    if ('configVersion' in data && data.configVersion > (versions.get(tenantid) ?? 0)) {
      versions.set(tenantid, data.configVersion);
    }
  });
  return versions;
}
