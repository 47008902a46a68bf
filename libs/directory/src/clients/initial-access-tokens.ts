import type { Row } from '@grantlog/database';
import { digest, randomId, randomSecret } from '@grantlog/keys';
import { parseInitialAccessToken } from '@grantlog/tenancy';
import type { Author, Context } from '../context.ts';
import { listed, named, pageOf, type Listed, type PageRequest } from '../paging.ts';
import { checkQuota, found, lookupKey } from '../rows.ts';
import { changeTenant } from '../tenants/change.ts';

export interface InitialAccessTokenRecord extends Listed {
  id: string;
  name: string;
  uses: number;
  maxUses: number | undefined;
  expiresAt: Date | undefined;
}

/** The tokens that let a client register itself (RFC 7591 §3). */
export interface InitialAccessTokens {
  /** Takes `name`, `expiresAt` and `maxUses`. The secret is shown once. */
  create(
    tenantId: string,
    input: object,
    author: Author,
  ): Promise<{ token: InitialAccessTokenRecord; secret: string }>;
  list(tenantId: string, page: PageRequest, search?: string): Promise<InitialAccessTokenRecord[]>;
  /** Deletes the token. The clients that it registered stay. */
  revoke(tenantId: string, id: string, author: Author): Promise<void>;
}

const MAX_TOKENS = 1000;

function recordOf(row: Row.InitialAccessToken): InitialAccessTokenRecord {
  const { id, name, uses } = row;
  const bounds = { maxUses: row.maxUses ?? undefined, expiresAt: row.expiresAt ?? undefined };
  return { ...listed(row), id, name, uses, ...bounds };
}

export function initialAccessTokensOf(context: Context): InitialAccessTokens {
  return {
    create: (tenantId, input, author) =>
      changeTenant(context, tenantId, author, async ({ tx, now, emit }) => {
        const fields = parseInitialAccessToken(input);
        const count = await tx.initialAccessToken.count({ where: { tenantId } });
        checkQuota(count + 1, MAX_TOKENS, 'initial access tokens');
        const secret = randomSecret('initialAccessToken');
        const row = await tx.initialAccessToken.create({
          data: { ...fields, id: randomId(), tenantId, hash: digest(secret), createdAt: now },
        });
        emit({ type: 'grantlog.initialtoken.created.v1', data: { initialTokenId: row.id } });
        return { token: recordOf(row), secret };
      }),
    async list(tenantId, page, search) {
      const prisma = await context.database.prisma();
      const query = pageOf({ tenantId, ...named(search) }, page);
      return (await prisma.initialAccessToken.findMany(query)).map(recordOf);
    },
    revoke: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, async ({ tx, emit }) => {
        const where = { tenantId, id: lookupKey(id) };
        found(await tx.initialAccessToken.findFirst({ where }), 'initial access token');
        await tx.initialAccessToken.delete({ where });
        emit({ type: 'grantlog.initialtoken.revoked.v1', data: { initialTokenId: id } });
      }),
  };
}
