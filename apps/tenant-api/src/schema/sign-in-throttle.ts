import type { UserRecord } from '@grantlog/directory';
import { liftThrottle, throttledUntil } from '@grantlog/issuer';
import type { Tenant } from '@grantlog/tenancy';
import DataLoader from 'dataloader';
import { builder } from '../graphql/builder.ts';
import { perRequest, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure } from '../graphql/errors.ts';
import { User } from './user.ts';

/** From Postgres, since its secret may just have been rotated, and with no toll on its OAuth rate. */
async function currentTenant(context: Context): Promise<Tenant> {
  const { id, slug } = tenantOf(context);
  const tenant = await context.platform.directory.loadTenant(slug);
  if (tenant?.id !== id) throw failure('UNAUTHENTICATED', "The key's tenant was deleted");
  return tenant;
}

export async function liftThrottleOf(context: Context, user: UserRecord): Promise<void> {
  await liftThrottle({ platform: context.platform, tenant: await currentTenant(context) }, user);
}

const throttleLoader = perRequest((context) => {
  async function load(users: readonly UserRecord[]): Promise<(Date | undefined)[]> {
    const counting = { platform: context.platform, tenant: await currentTenant(context) };
    return Promise.all(users.map((user) => throttledUntil(counting, user)));
  }
  return new DataLoader(load, { cache: false });
});

builder.objectField(User, 'throttledUntil', (t) =>
  t.field({
    type: 'DateTime',
    nullable: true,
    description:
      'Until when the e-mail address or the username is refused after failed sign-ins. Null if neither is.',
    extensions: { cost: COST.lookUp },
    resolve: (user, _, context) => throttleLoader(context).load(user),
  }),
);
