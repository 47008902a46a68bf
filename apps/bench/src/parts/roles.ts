import { createTenantOn, type TestTenant } from '@grantlog/e2e/driver';
import { z } from 'zod';
import * as calls from '../calls.ts';
import { callTo, caughtUp, newCaller, withCluster, type Target } from '../grantlog.ts';
import { atMost, type Findings } from '../report.ts';
import { alternate, type Measured, type Plan, type Work } from '../rounds.ts';
import { loadOf } from '../wrk.ts';

const USERS = 1000;
const GROUPS = 10;
const RESTRICTED = 'approve';

const withId = z.object({ made: z.object({ it: z.object({ id: z.string() }) }) });

async function mutate(
  tenant: TestTenant,
  type: string,
  call: string,
  input: object,
): Promise<unknown> {
  const query = `mutation ($input: ${type}Input!) { made: ${call} }`;
  const { data, errors } = await tenant.graphql(query, { input });
  if (errors) throw new Error(`${call} failed: ${JSON.stringify(errors)}`);
  return data;
}

/** A group whose one role gives the restricted scope. */
async function addGroup(tenant: TestTenant, name: string, userIds: string[]): Promise<void> {
  const permissions = [{ scope: RESTRICTED, resource: calls.AUDIENCE }];
  const role = await mutate(tenant, 'CreateRole', 'createRole(input: $input) { it: role { id } }', {
    name,
    permissions,
  });
  const roleIds = [withId.parse(role).made.it.id];
  const group = await mutate(
    tenant,
    'CreateGroup',
    'createGroup(input: $input) { it: group { id } }',
    { name, roleIds },
  );
  const { id } = withId.parse(group).made.it;
  await mutate(tenant, 'GroupMembers', 'addGroupMembers(input: $input) { __typename }', {
    id,
    userIds,
  });
}

type Login = Awaited<ReturnType<TestTenant['createUser']>>;

/** Refreshes of JWTs that go round one grant of each user. */
async function refreshWork(
  target: Target,
  tenant: TestTenant,
  users: Login[],
  scopes: string[],
): Promise<Work> {
  const app = await newCaller(tenant, { scopes, grantTypes: ['PASSWORD', 'REFRESH_TOKEN'] });
  const origin = target.originOf('token');
  let turn = 0;
  async function signIn(): Promise<string> {
    const { email: username = '', password = '' } = users[turn++ % users.length] ?? {};
    const form = new URLSearchParams({ grant_type: 'password', username, password });
    return (await calls.tokensFrom(origin, callTo(app, 'token', form.toString()))).refresh_token;
  }
  // An answer without the whole scope counts as wrong.
  const load = loadOf(
    origin,
    [callTo(app, 'token', calls.REFRESH)],
    `"scope":"${scopes.join(' ')}"`,
  );
  const work = { load, pids: target.pids, catchUp: () => caughtUp(target) };
  return calls.withChains(work, signIn, users.length);
}

const totalCpu = ({ cpuMicroseconds }: Measured): number =>
  Object.values(cpuMicroseconds).reduce((sum, time) => sum + time, 0);

/** A refresh with a restricted scope and the roles claim, against one that loads no user. */
export function roles(plan: Plan): Promise<Findings> {
  return withCluster(async (target) => {
    const tenant = await createTenantOn(target);
    const api = { resource: calls.AUDIENCE, name: 'API', scopes: [calls.SCOPE, RESTRICTED] };
    await mutate(tenant, 'CreateApi', 'createApi(input: $input) { __typename }', api);
    await mutate(tenant, 'UpdateTenant', 'updateTenant(input: $input) { __typename }', {
      restrictedScopes: [RESTRICTED],
    });
    console.error(`  making ${USERS} users`);
    const users = await calls.many(USERS, () => tenant.createUser());
    for (let group = 0; group < GROUPS; group++) {
      const members = users.filter((_, index) => index % GROUPS === group).map(({ id }) => id);
      await addGroup(tenant, `team ${group}`, members);
    }

    const works = await alternate(
      {
        withoutRoles: await refreshWork(target, tenant, users, [calls.SCOPE]),
        withRoles: await refreshWork(target, tenant, users, [calls.SCOPE, RESTRICTED, 'roles']),
      },
      plan,
    );
    const { withRoles, withoutRoles } = works;
    const inToken = ({ cpuMicroseconds }: Measured): number => cpuMicroseconds.token ?? NaN;
    return {
      works,
      figures: {
        "The token service's CPU, with over without": inToken(withRoles) / inToken(withoutRoles),
      },
      goals: [
        atMost('CPU of a refresh with roles', totalCpu(withRoles) / totalCpu(withoutRoles), 1.15),
      ],
    };
  });
}
