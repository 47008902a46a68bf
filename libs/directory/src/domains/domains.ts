import type { Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { parseDomainName } from '@grantlog/tenancy';
import type { Author, Context } from '../context.ts';
import { found } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { tenantRecordOf, type TenantRecord } from '../tenants/record.ts';
import { domainRecordOf, type DomainRecord } from './record.ts';
import { checkDomain, type Lookup } from './verification.ts';
import { insertDomain, moveIssuer, removeDomain } from './writes.ts';

/** A tenant's own domains, and which of them is its issuer. */
export interface Domains {
  /** By name. */
  list(tenantId: string): Promise<DomainRecord[]>;
  /** A claim, which has no effect until `check` verifies it. */
  add(tenantId: string, name: string, author: Author): Promise<DomainRecord>;
  /** Takes what DNS has at the domain's `recordName`. */
  check(tenantId: string, name: string, lookup: Lookup, author: Author): Promise<DomainRecord>;
  /** Also revokes what was issued under it. It stays reserved for the tenant. */
  remove(tenantId: string, name: string, author: Author): Promise<void>;
  /** With no domain, back to the URL with the slug. */
  moveIssuer(tenantId: string, domain: string | undefined, author: Author): Promise<TenantRecord>;
  /** Takes a domain from the tenant that has it or had it, so that any tenant can verify it. */
  release(name: string, author: Author): Promise<void>;
  /** The slug of each verified domain's tenant, by the domain's name. */
  slugs(): Promise<Map<string, string>>;
}

const SLUGS = `
  SELECT domains.name, slug FROM domains JOIN tenants ON tenants.id = tenant_id
  WHERE domains.epoch IS NOT NULL`;

async function existing(
  { tx, tenantId }: Change,
  text: string,
  field = 'name',
): Promise<Row.Domain> {
  const name = parseDomainName(text, field);
  return found(await tx.domain.findFirst({ where: { tenantId, name } }), 'domain', field);
}

async function remove(change: Change, text: string): Promise<void> {
  const { name } = await existing(change, text);
  if (name === change.row.issuerDomain) {
    throw new InputError('name', 'is the issuer. Move the issuer first', 'CONFLICT');
  }
  await removeDomain(change, name);
}

async function move(change: Change, text: string | undefined): Promise<TenantRecord> {
  const domain = text === undefined ? undefined : await existing(change, text, 'domain');
  if (domain?.epoch === null) throw new InputError('domain', 'is not verified', 'CONFLICT');
  return tenantRecordOf(await moveIssuer(change, domain?.name), change.context.limits);
}

async function release(context: Context, name: string, author: Author): Promise<void> {
  const prisma = await context.database.prisma();
  const where = found(
    await prisma.usedDomain.findUnique({ where: { name } }),
    'used domain',
    'name',
  );
  if ((await prisma.tenant.count({ where: { id: where.tenantId } })) === 0) {
    await prisma.usedDomain.deleteMany({ where });
    return;
  }
  await changeTenant(context, where.tenantId, author, async (change) => {
    if ((await change.tx.usedDomain.deleteMany({ where })).count === 0) return;
    if (name === change.row.issuerDomain) await moveIssuer(change, undefined);
    await removeDomain(change, name);
    change.emit({ type: 'grantlog.domain.released.v1', data: { domain: name } });
  });
}

export function domainsOf(context: Context): Domains {
  const { database } = context;
  return {
    async list(tenantId) {
      const prisma = await database.prisma();
      const rows = await prisma.domain.findMany({
        where: { tenantId },
        include: { tenant: { select: { issuerDomain: true } } },
      });
      // Not left to Postgres, whose order depends on the database's collation.
      rows.sort((one, other) => (one.name < other.name ? -1 : 1));
      return rows.map((row) => domainRecordOf(row, row.tenant.issuerDomain));
    },
    add: (tenantId, name, author) =>
      changeTenant(context, tenantId, author, async (change) =>
        domainRecordOf(await insertDomain(change, parseDomainName(name)), null),
      ),
    check: (tenantId, name, lookup, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const row = await checkDomain(change, await existing(change, name), lookup);
        return domainRecordOf(row, change.row.issuerDomain);
      }),
    remove: (tenantId, name, author) =>
      changeTenant(context, tenantId, author, (change) => remove(change, name)),
    moveIssuer: (tenantId, domain, author) =>
      changeTenant(context, tenantId, author, (change) => move(change, domain)),
    release: async (name, author) => release(context, parseDomainName(name), author),
    async slugs() {
      const { rows } = await database.pool.query<{ name: string; slug: string }>(SLUGS);
      return new Map(rows.map(({ name, slug }) => [name, slug]));
    },
  };
}
