import assert from 'node:assert/strict';
import { waitFor } from '../../harness/wait-for.ts';
import { valueAt } from './json.ts';
import { createClient, ownToken } from './steps.ts';
import { story } from './story.ts';
import type { Tenant } from './tenant.ts';

const QUERY = '{ activity(range: LAST_90_DAYS) { completeSince totals { tokens } } }';

/** A replica of the first release may index an event, and then the answer has to say so. */
async function expectCounted(tenant: Tenant, tokens: number): Promise<void> {
  await waitFor(async () => {
    const activity = valueAt(await tenant.query(QUERY), 'activity');
    const counted = valueAt(activity, 'totals.tokens');
    if (valueAt(activity, 'completeSince') === null) assert.equal(counted, tokens);
    return true;
  });
}

export const rollups = story({
  name: 'the figures of the overview',
  forwardOnly: true,
  async begin(tenant) {
    const client = await createClient(tenant, {});
    await ownToken(tenant, client);
    await expectCounted(tenant, 1);
    return client;
  },
  async finish(tenant, client) {
    await ownToken(tenant, client);
    await expectCounted(tenant, 2);
  },
});
