import type { App } from '@grantlog/service';
import { startAudit } from './audit/audit.ts';
import { startMail } from './mail/mail.ts';
import { startSlugBackfill } from './slug-backfill.ts';
import { startStallWatch } from './stall-watch.ts';
import { startProjection } from './state/projection.ts';

export const app: App = async (_scope, platform) => {
  const projection = startProjection(platform);
  const tasks = [
    projection,
    startAudit(platform, projection.gaps),
    startMail(platform),
    startStallWatch(platform),
    startSlugBackfill(platform),
  ];
  return { stop: async () => void (await Promise.all(tasks.map((task) => task.stop()))) };
};

export { auditWitness } from './gaps/witness.ts';
export { startProjection };
