import type { Cluster } from '@grantlog/local';
import { waitFor } from '@grantlog/local-stores';
import { giveDomain, moveIssuer } from '../../harness/domains.ts';
import { createTenantOn, type TestTenant } from '../../harness/tenant.ts';
import type { Recorder } from '../workload/recorder.ts';
import { PostOffice } from './post-office.ts';

const SET_UP = `mutation ($server: SetMailServerInput!) {
  updateTenant(input: { signIn: { signUp: true } }) { __typename }
  setMailServer(input: $server) { __typename }
}`;

/** The tenant whose users have one-time credentials. Passkeys need it to have a domain. */
export interface AccountRealm {
  tenant: TestTenant;
  serverUrl: string;
  postOffice: PostOffice;
  recorder: Recorder;
}

export async function createAccountRealm(
  cluster: Cluster,
  recorder: Recorder,
): Promise<AccountRealm> {
  const tenant = await waitFor('a tenant with a domain', async () => {
    const made = await createTenantOn(cluster);
    return moveIssuer(made, (await giveDomain(cluster, made)).name);
  });
  const postOffice = await PostOffice.open();
  recorder.secrets.push(tenant.apiKey, postOffice.password);
  const { errors } = await tenant.graphql(SET_UP, { server: postOffice.settings });
  if (!errors) return { tenant, serverUrl: cluster.url, postOffice, recorder };
  await postOffice.stop();
  throw new Error(`The tenant was not set up: ${JSON.stringify(errors)}`);
}
