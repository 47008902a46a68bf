import { MAX_BATCH_ROWS } from '@grantlog/accounts';
import type { ImportProblem, ImportReport } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { cursorOf, positionOf } from '../graphql/connection.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { badInput, failure } from '../graphql/errors.ts';

const ROW =
  '`id`, `email`, `emailVerified`, `username`, `name`, `claims`, `disabled`, `passwordHash`, and `groups` and `roles` by name';

const ImportUserBatchInput = builder.inputType('ImportUserBatchInput', {
  description: 'One batch of an import.',
  fields: (t) => ({
    users: t.field({
      type: 'JSON',
      required: true,
      description: `A list of up to 1,000 objects with any of ${ROW}. Up to 50 may have a plain \`password\`.`,
    }),
    dryRun: t.boolean({ description: 'Gives the same report, and changes nothing.' }),
  }),
});

const Problem = builder.objectRef<ImportProblem>('ImportProblem').implement({
  description: 'Why a row was left out.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: "The row's place in the batch, from 0." }),
    field: t.exposeString('field', { description: 'Empty if it is about the row as a whole.' }),
    message: t.exposeString('message', { description: 'The cause.' }),
  }),
});

const ImportUserBatchPayload = builder.objectRef<ImportReport>('ImportUserBatchPayload').implement({
  description: 'What became of a batch. Each row is created, existing or a problem.',
  fields: (t) => ({
    created: t.exposeInt('created', { description: 'How many users were made.' }),
    existing: t.exposeInt('existing', { description: 'How many were there, and are unchanged.' }),
    groupsCreated: t.exposeStringList('groupsCreated', { description: 'The groups made.' }),
    problems: t.expose('problems', {
      type: [Problem],
      extensions: { listSize: 100 },
      description: 'In the order of the rows.',
    }),
  }),
});

const UserExport = builder
  .objectRef<{ users: object[]; nextCursor: string | undefined }>('UserExport')
  .implement({
    description: 'One page of an export.',
    fields: (t) => ({
      users: t.expose('users', { type: 'JSON', description: `A list of objects with ${ROW}.` }),
      nextCursor: t.exposeString('nextCursor', {
        nullable: true,
        description: 'Pass it as `after` for the next page. Null on the last.',
      }),
    }),
  });

/** The operator names a tenant. A tenant's key has its own, and no other. */
async function exportedTenantId(context: Context, slug: string | undefined): Promise<string> {
  if (context.principal.role !== 'operator') {
    const own = tenantOf(context);
    if ((slug ?? own.slug) === own.slug) return own.id;
    throw failure('FORBIDDEN', 'Naming another tenant needs the operator key', 'tenant');
  }
  if (slug === undefined) throw badInput('tenant', 'is required with the operator key');
  const tenant = await context.platform.directory.tenants.getBySlug(slug);
  if (!tenant) throw failure('NOT_FOUND', 'tenant names no tenant', 'tenant');
  return tenant.id;
}

builder.mutationField('importUserBatch', (t) =>
  t.field({
    type: ImportUserBatchPayload,
    description: 'Creates the good rows of a batch and reports the others. It can be sent again.',
    // Text that cannot be stored is a problem of its row, and must not fail the batch.
    extensions: { ...allow.admin, checksOwnText: true, cost: COST.bulk, ownTurns: true },
    args: {
      input: t.arg({ type: ImportUserBatchInput, required: true, description: 'The batch.' }),
    },
    resolve(_, { input }, context) {
      const batch = { users: input.users, dryRun: input.dryRun ?? false };
      const { users } = context.platform.directory;
      return users.importBatch(tenantOf(context).id, batch, authorOf(context));
    },
  }),
);

builder.queryField('exportUsers', (t) =>
  t.field({
    type: UserExport,
    description: 'Users in the form that `importUserBatch` reads, oldest first.',
    extensions: { ...allow.readersAndOperator, cost: COST.bulk, ownTurns: true },
    args: {
      first: t.arg.int({ description: 'The size of the page: 1,000 unless given, and at most.' }),
      after: t.arg.string({ description: 'The `nextCursor` of the page before.' }),
      withHashes: t.arg.boolean({ description: 'Adds password hashes. For the operator alone.' }),
      tenant: t.arg.string({ description: "The tenant's slug, which the operator must give." }),
    },
    async resolve(_, args, context) {
      const withHashes = args.withHashes ?? false;
      if (withHashes && context.principal.role !== 'operator') {
        throw failure('FORBIDDEN', 'Password hashes need the operator key', 'withHashes');
      }
      const limit = args.first ?? MAX_BATCH_ROWS;
      if (limit < 1 || limit > MAX_BATCH_ROWS) {
        throw badInput('first', `must be from 1 to ${MAX_BATCH_ROWS}`);
      }
      const tenantId = await exportedTenantId(context, args.tenant ?? undefined);
      const list = `export ${tenantId}`;
      const after =
        typeof args.after === 'string' ? positionOf(context, list, args.after) : undefined;
      const request = { limit, after, withHashes };
      const { directory } = context.platform;
      const { users, next } = await directory.users.export(tenantId, request, authorOf(context));
      return { users, nextCursor: next && cursorOf(context, list, next) };
    },
  }),
);
