import { searchGrants, type ListedGrant } from '@grantlog/audit';
import type { InactiveReason } from '@grantlog/grants';
import { grantRevocation, signInClaims } from '@grantlog/grants/token';
import { whyGrantInactive } from '@grantlog/issuer';
import { issuerUrl } from '@grantlog/service';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { badInput, failure, unavailable } from '../graphql/errors.ts';
import { optionalUserIdOf } from '../graphql/user-id.ts';
import { rowAt, timePosition } from './position.ts';
import { indexIsCurrent, openIssuer } from './trail.ts';

export interface JudgedGrant extends ListedGrant {
  inactiveReason: InactiveReason | undefined;
}

const date = (seconds: number): Date => new Date(seconds * 1000);

export const Grant = builder.objectRef<JudgedGrant>('Grant').implement({
  description: 'One authorization that a user gave to a client, with all the tokens made from it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The `grantId` of its events.' }),
    clientId: t.exposeID('clientId', { description: 'The client that holds it.' }),
    userId: t.exposeID('userId', { description: 'The stored id of the user who gave it.' }),
    sessionId: t.exposeID('sessionId', {
      nullable: true,
      description: 'The browser session in which it was given, if any.',
    }),
    issuer: t.string({
      description: 'The issuer identifier under which it began, and which its tokens keep.',
      resolve: ({ domain }, _, context) =>
        issuerUrl(context.platform.settings, {
          slug: tenantOf(context).slug,
          issuerDomain: domain?.name,
        }),
    }),
    acr: t.string({
      description: 'The level of the sign-in behind it: basic, mfa or phr.',
      resolve: (grant) => signInClaims(grant).acr,
    }),
    amr: t.stringList({
      description: 'The methods of that sign-in, as in the amr claim.',
      resolve: (grant) => signInClaims(grant).amr,
    }),
    scopes: t.exposeStringList('scope', { description: 'What it allows.' }),
    resources: t.exposeStringList('resources', { description: 'The APIs that it covers.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was given.' }),
    expiresAt: t.field({
      type: 'DateTime',
      description: 'None of its tokens outlives this. They may all expire sooner.',
      resolve: ({ expiresAt }) => date(expiresAt),
    }),
    active: t.boolean({
      description: 'Whether it has neither expired nor been revoked.',
      resolve: ({ inactiveReason }) => !inactiveReason,
    }),
    reason: t.exposeString('inactiveReason', {
      nullable: true,
      description: 'Why it is not active, as in `TokenExplanation.reason`.',
    }),
  }),
});

const GrantConnection = connectionOf(Grant);

const GrantPayload = builder.objectRef<{ grant: JudgedGrant }>('GrantPayload').implement({
  description: 'The result of a change to a grant.',
  fields: (t) => ({ grant: t.expose('grant', { type: Grant, description: 'As it is now.' }) }),
});

async function judge(context: Context, grants: readonly ListedGrant[]): Promise<JudgedGrant[]> {
  if (grants.length === 0) return [];
  const issuer = await openIssuer(context);
  return Promise.all(
    grants.map(async (grant) => ({
      ...grant,
      inactiveReason: await whyGrantInactive(issuer, grant),
    })),
  );
}

async function findGrant(context: Context, id: string): Promise<ListedGrant> {
  const { platform } = context;
  const find = async (): Promise<ListedGrant | undefined> =>
    (await searchGrants(platform.database.pool, tenantOf(context).id, { id, limit: 1 }))[0];
  const known = await find();
  if (known) return known;
  const current = await indexIsCurrent(context);
  const grant = await find();
  if (grant) return grant;
  // An index that is behind cannot say that there is no such grant.
  throw current
    ? failure('NOT_FOUND', 'There is no such grant, or it has expired', 'id')
    : unavailable();
}

builder.queryField('grants', (t) =>
  t.field({
    type: GrantConnection,
    description: 'The grants of a user, a client or both that have not expired, newest first.',
    extensions: { ...allow.auditors, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      userId: t.arg.id({ description: 'Only those of this user.' }),
      clientId: t.arg.id({ description: 'Only those of this client.' }),
    },
    resolve(_, args, context) {
      const owners = {
        userId: optionalUserIdOf(context, args.userId),
        clientId: args.clientId ?? undefined,
      };
      if ((owners.userId ?? owners.clientId) === undefined)
        throw badInput('userId', 'or clientId must be given');
      return paginate<JudgedGrant>(context, args, {
        name: 'grants',
        position: ({ createdAt, id }) => timePosition(createdAt.getTime(), id),
        async load({ limit, after }) {
          if (after === undefined) await indexIsCurrent(context);
          const search = { ...owners, limit, after: rowAt(after) };
          const { pool } = context.platform.database;
          return judge(context, await searchGrants(pool, tenantOf(context).id, search));
        },
      });
    },
  }),
);

builder.mutationField('revokeGrant', (t) =>
  t.field({
    type: GrantPayload,
    description: "Revokes one grant with all its tokens. The user's consent and other grants stay.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The grant.' }) },
    async resolve(_, { input }, context) {
      const grant = await findGrant(context, input.id);
      const issuer = await openIssuer(context);
      if ((await whyGrantInactive(issuer, grant)) !== 'grant_revoked') {
        await issuer.record(grantRevocation(grant, 'tenant_request'), authorOf(context).actor);
      }
      return { grant: { ...grant, inactiveReason: 'grant_revoked' as const } };
    },
  }),
);
