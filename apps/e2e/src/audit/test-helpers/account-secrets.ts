import { createAccountRealm } from '../../faults/one-time/account-realm.ts';
import { Holders } from '../../faults/one-time/holders.ts';
import { resetLink, SOURCES } from '../../faults/one-time/sources.ts';
import { Random } from '../../faults/random.ts';
import { Recorder } from '../../faults/workload/recorder.ts';
import { sharedCluster } from '../../harness/index.ts';
import { postgresTexts } from './store-contents.ts';

/**
 * Through the gateway, uses one of each one-time credential and leaves another unused. `whileQueued`
 * is Postgres while a message waited, since its content is wiped once it has been sent.
 */
export async function accountSecrets() {
  const recorder = new Recorder(sharedCluster(), new Random('secrets'));
  recorder.throughGateway = true;
  const holders = new Holders(await createAccountRealm(sharedCluster(), recorder));
  const { postOffice } = holders.realm;
  try {
    await postOffice.stop();
    await holders.obtain(resetLink);
    const whileQueued = await postgresTexts();
    await postOffice.start();
    await holders.useOneOfEach();
    await Promise.all(SOURCES.map((source) => holders.insistOn(source)));
    await holders.awaitMail();
    return { secrets: recorder.secrets, emails: recorder.emails, whileQueued };
  } finally {
    recorder.close();
    await postOffice.stop();
  }
}
