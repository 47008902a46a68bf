import { lastSignIns } from '@grantlog/audit';
import DataLoader from 'dataloader';
import { builder } from '../graphql/builder.ts';
import { perRequest, tenantOf } from '../graphql/context.ts';
import { User } from '../schema/user.ts';
import { indexIsCurrent } from './trail.ts';

const lastSignInLoader = perRequest((context) => {
  async function load(ids: readonly string[]): Promise<(Date | undefined)[]> {
    await indexIsCurrent(context);
    const times = await lastSignIns(context.platform.database.pool, tenantOf(context).id, ids);
    return ids.map((id) => times.get(id));
  }
  return new DataLoader(load, { cache: false });
});

builder.objectField(User, 'lastSignInAt', (t) =>
  t.field({
    type: 'DateTime',
    nullable: true,
    description: 'When the user last signed in, on the sign-in page or with the password grant.',
    resolve: ({ id }, _, context) => lastSignInLoader(context).load(id),
  }),
);
