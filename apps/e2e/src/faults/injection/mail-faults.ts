import { waitFor } from '@grantlog/local-stores';
import { resetLink } from '../one-time/sources.ts';
import { answers, EVERYDAY, hold, type Fault, type Scene } from './scene.ts';

/** Requests for mail are still confirmed, and the checker later looks for each message. */
async function stopMailServer(scene: Scene): Promise<void> {
  const { holders } = scene.workload;
  const { postOffice } = holders.realm;
  await postOffice.stop();
  try {
    await waitFor('a request for mail', () => holders.obtain(resetLink));
    await answers(scene, EVERYDAY);
    await hold(scene, 1500);
  } finally {
    await postOffice.start();
  }
}

export const MAIL_FAULTS: Record<string, Fault> = { 'smtp-outage': stopMailServer };
