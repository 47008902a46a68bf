import { assuranceAt, levelOf, proofsOf } from '@grantlog/accounts';
import { searchSessions, type IndexedSession } from '@grantlog/audit';
import { endSessions } from '@grantlog/issuer';
import { toSeconds } from '@grantlog/runtime';
import { sets } from '@grantlog/token-state';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, cursorOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure, unavailable } from '../graphql/errors.ts';
import { DeletedPayload } from '../graphql/payloads.ts';
import { optionalUserIdOf, userIdOf } from '../graphql/user-id.ts';
import { User, userLoader } from '../schema/user.ts';
import { UserPayload } from '../schema/users.ts';
import { findLiveSessions, type LiveSession } from './live-sessions.ts';
import { rowAt, timePosition } from './position.ts';
import { indexIsCurrent, openIssuer } from './trail.ts';

const LIST = 'sessions';

function assuranceOf({ cookie }: LiveSession): { acr: string; amr: string[] } {
  const proofs = proofsOf(cookie, toSeconds(Date.now()));
  return assuranceAt(proofs, levelOf(proofs) ?? 'basic');
}

const Session = builder.objectRef<LiveSession>('Session').implement({
  description: 'A browser in which a user is signed in.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The `sid` of its ID tokens and logout tokens.' }),
    userId: t.exposeID('userId', { description: 'The stored id of the user.' }),
    user: t.expose('user', { type: User, description: 'Who is signed in.' }),
    signedInAt: t.expose('signedInAt', {
      type: 'DateTime',
      description: 'When the user last signed in with this browser.',
    }),
    expiresAt: t.field({
      type: 'DateTime',
      description: 'When it expires, unless the user signs in again.',
      resolve: ({ cookie }) => new Date(cookie.expiresAt * 1000),
    }),
    acr: t.string({
      description: 'The level that its sign-ins add up to: basic, mfa or phr.',
      resolve: (session) => assuranceOf(session).acr,
    }),
    amr: t.stringList({
      description: 'The methods of those sign-ins, as in the amr claim.',
      resolve: (session) => assuranceOf(session).amr,
    }),
    browser: t.string({
      nullable: true,
      description: 'The browser and system, such as Firefox on Linux.',
      resolve: ({ cookie }) => cookie.browser,
    }),
    ipAddress: t.exposeString('address', {
      nullable: true,
      description: 'The IP address of that sign-in, as the audit trail has it.',
    }),
    clientIds: t.idList({
      description: 'The clients that signed in through it.',
      extensions: { cost: COST.lookUp },
      resolve: async ({ id }, _, context) =>
        (
          await context.platform.state.members(tenantOf(context).id, sets.sessionClients(id))
        ).toSorted(),
    }),
  }),
});

const SessionConnection = connectionOf(Session);

const position = ({ signedInAt, id }: IndexedSession): string =>
  timePosition(signedInAt.getTime(), id);

const indexIsBehind = (): Error => unavailable('The audit index is behind. Try again shortly');

async function findSession(context: Context, id: string): Promise<IndexedSession> {
  const { pool } = context.platform.database;
  const find = async (): Promise<IndexedSession | undefined> =>
    (await searchSessions(pool, tenantOf(context).id, { id, limit: 1 }))[0];
  const known = await find();
  if (known) return known;
  const current = await indexIsCurrent(context);
  const session = await find();
  if (session) return session;
  if (!current) throw indexIsBehind();
  throw failure('NOT_FOUND', 'There is no such session, or it has expired', 'id');
}

builder.queryField('sessions', (t) =>
  t.field({
    type: SessionConnection,
    description:
      'Live browser sessions, the latest sign-in first. A page can be short, or empty, and still have a next one.',
    extensions: { ...allow.readers, cost: COST.history },
    args: {
      userId: t.arg.id({ description: 'Only those of this user.' }),
      ...pageArgs(t.arg),
    },
    async resolve(_, args, context) {
      const userId = optionalUserIdOf(context, args.userId);
      let stoppedAt: IndexedSession | undefined;
      const page = await paginate<LiveSession>(context, args, {
        name: LIST,
        position,
        async load({ limit, after }) {
          // A list that lacked a session would say that a browser is not signed in.
          if (after === undefined && !(await indexIsCurrent(context))) throw indexIsBehind();
          const found = await findLiveSessions(context, { userId, limit, after: rowAt(after) });
          stoppedAt = found.stoppedAt;
          return found.sessions;
        },
      });
      if (!stoppedAt) return page;
      const endCursor = cursorOf(context, LIST, position(stoppedAt));
      return { ...page, pageInfo: { ...(await page.pageInfo), hasNextPage: true, endCursor } };
    },
  }),
);

builder.mutationField('revokeSession', (t) =>
  t.field({
    type: DeletedPayload,
    description: 'Signs one browser out, and tells its clients. Their tokens stay active.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The session.' }) },
    async resolve(_, { input }, context) {
      const { id, userId } = await findSession(context, input.id);
      const { actor } = authorOf(context);
      const issuer = await openIssuer(context);
      await endSessions(issuer, userId, [id], { reason: 'tenant_request', actor });
      return { id };
    },
  }),
);

builder.mutationField('revokeUserSessions', (t) =>
  t.field({
    type: UserPayload,
    description:
      "Signs all of a user's browsers out, and tells their clients. Their tokens stay active.",
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
    async resolve(_, { input }, context) {
      const userId = userIdOf(context, input.id);
      const user = await userLoader(context).load(userId);
      if (!user) throw failure('NOT_FOUND', 'id names no user', 'id');
      const { actor } = authorOf(context);
      const issuer = await openIssuer(context);
      await endSessions(issuer, userId, 'all', { reason: 'tenant_request', actor });
      return user;
    },
  }),
);
