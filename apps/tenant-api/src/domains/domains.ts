import { countGrantsUnder } from '@grantlog/audit';
import type { DomainRecord } from '@grantlog/directory';
import { lookUpTxt } from '@grantlog/outbound';
import { parseDomainName } from '@grantlog/tenancy';
import { countAttempt } from '@grantlog/token-state';
import { indexIsCurrent } from '../audit/trail.ts';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure, rateLimited, unavailable } from '../graphql/errors.ts';
import { DeletedPayload, payloadOf } from '../graphql/payloads.ts';
import { Domain } from './domain.ts';

const CHECKS = { key: 'domain checks', limit: 30, windowMs: 600_000 };

const DomainConnection = connectionOf(Domain);
const DomainPayload = payloadOf(Domain);

const DomainInput = builder.inputType('DomainInput', {
  description: 'Names one domain.',
  fields: (t) => ({ name: t.string({ required: true, description: 'Such as `id.example.com`.' }) }),
});

const RemoveDomainInput = builder.inputType('RemoveDomainInput', {
  description: 'A domain to remove.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'The domain.' }),
    revokeGrants: t.boolean({
      required: true,
      defaultValue: false,
      description: "Must be true while the domain's `grantCount` is above 0.",
    }),
  }),
});

export async function findDomain(
  context: Context,
  text: string,
  field = 'name',
): Promise<DomainRecord> {
  const wanted = parseDomainName(text, field);
  const domains = await context.platform.directory.domains.list(tenantOf(context).id);
  const domain = domains.find(({ name }) => name === wanted);
  if (!domain) throw failure('NOT_FOUND', `${field} names no domain`, field);
  return domain;
}

async function verify(context: Context, domain: DomainRecord): Promise<DomainRecord> {
  const { state, settings, directory } = context.platform;
  const { id } = tenantOf(context);
  const wait = await countAttempt(state, id, CHECKS, 1);
  if (wait > 0) throw rateLimited("The tenant's domains were checked too often", wait);
  const lookup = await context.turn.aside(() => lookUpTxt(domain.recordName, settings.dnsServers));
  return directory.domains.check(id, domain.name, lookup, authorOf(context));
}

async function refuseIfInUse(context: Context, domain: DomainRecord): Promise<void> {
  const { name, verifiedAt, isIssuer } = domain;
  // The directory refuses to remove the issuer, whatever its grants.
  if (!verifiedAt || isIssuer) return;
  if (!(await indexIsCurrent(context))) throw unavailable();
  const { pool } = context.platform.database;
  if ((await countGrantsUnder(pool, tenantOf(context).id, name)) === 0) return;
  const message =
    'Grants that began under this domain have not expired. Set revokeGrants to revoke them';
  throw failure('CONFLICT', message, 'revokeGrants');
}

builder.queryField('domains', (t) =>
  t.field({
    type: DomainConnection,
    description: "The tenant's own domains, by name.",
    extensions: allow.readers,
    args: pageArgs(t.arg),
    resolve: (_, args, context) =>
      paginate<DomainRecord>(context, args, {
        name: 'domains',
        position: ({ name }) => name,
        async load({ limit, after = '' }) {
          const all = await context.platform.directory.domains.list(tenantOf(context).id);
          return all.filter(({ name }) => name > after).slice(0, limit);
        },
      }),
  }),
);

builder.mutationFields((t) => {
  const args = { input: t.arg({ type: DomainInput, required: true, description: 'The domain.' }) };
  return {
    addDomain: t.field({
      type: DomainPayload,
      description: 'Claims a domain, and gives the TXT record that proves it.',
      extensions: allow.admin,
      args,
      resolve: (_, { input }, context) =>
        context.platform.directory.domains.add(tenantOf(context).id, input.name, authorOf(context)),
    }),
    verifyDomain: t.field({
      type: DomainPayload,
      description:
        'Looks up the TXT record of a domain that is not verified yet. If that does not prove it, `lastCheck` says why.',
      extensions: { ...allow.admin, cost: COST.search },
      args,
      async resolve(_, { input }, context) {
        const domain = await findDomain(context, input.name);
        if (!domain.verifiedAt) return verify(context, domain);
        // A request that verified it may have failed before every replica knew.
        const { domains } = context.platform.directory;
        return domains.check(tenantOf(context).id, domain.name, { values: [] }, authorOf(context));
      },
    }),
    removeDomain: t.field({
      type: DeletedPayload,
      description:
        'Removes a domain that is not the issuer, and revokes the grants and tokens that were issued under it.',
      extensions: { ...allow.admin, cost: COST.search },
      args: {
        input: t.arg({ type: RemoveDomainInput, required: true, description: 'The domain.' }),
      },
      async resolve(_, { input }, context) {
        const name = parseDomainName(input.name);
        const { domains } = context.platform.directory;
        const { id } = tenantOf(context);
        const domain = (await domains.list(id)).find((each) => each.name === name);
        if (domain && !input.revokeGrants) await refuseIfInUse(context, domain);
        await domains.remove(id, name, authorOf(context));
        return { id: name };
      },
    }),
    releaseDomain: t.field({
      type: DeletedPayload,
      description:
        'Lets any tenant verify a domain that one has or has had. That tenant loses the domain and what was issued under it, and if it was the issuer, moves back to the URL with its slug.',
      extensions: allow.operator,
      args,
      async resolve(_, { input }, context) {
        const name = parseDomainName(input.name);
        await context.platform.directory.domains.release(name, authorOf(context));
        return { id: name };
      },
    }),
  };
});
