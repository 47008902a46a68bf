import { randomId } from '@grantlog/keys';
import { parseNewTenant } from '@grantlog/tenancy';
import { insertApiKey } from '../api-keys.ts';
import { commit, probeTokenState } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { addActiveKey, algorithmsOf, generateKeys } from '../keys/lifecycle.ts';
import { taken } from '../rows.ts';
import { changeOf } from './change.ts';
import { settingsColumns, tenantRecordOf, type TenantRecord } from './record.ts';
import { newSecretColumns } from './secret.ts';
import { refuseUsedSlug } from './used-slugs.ts';

const FIRST_VERSION = 1;

export async function createTenant(
  context: Context,
  input: object,
  author: Author,
  { mayReuseSlug }: { mayReuseSlug: boolean },
): Promise<{ tenant: TenantRecord; apiKey: string }> {
  const { slug, signingAlgorithms, settings } = parseNewTenant(input, context.limits);
  const prisma = await context.database.prisma();
  // Asked early as well, since RSA keys are costly to make.
  if (await prisma.tenant.count({ where: { slug } })) throw taken('slug');
  if (!mayReuseSlug) await refuseUsedSlug(prisma, slug);
  const keys = await generateKeys(context, [
    ...signingAlgorithms,
    ...algorithmsOf([settings.tokens]),
  ]);
  const id = randomId();
  await probeTokenState(context, id);

  return commit(context, id, author, async (tx, emit) => {
    const [row] = await tx.tenant.createManyAndReturn({
      skipDuplicates: true,
      data: {
        id,
        slug,
        version: FIRST_VERSION,
        epoch: FIRST_VERSION,
        ...settingsColumns(settings),
        quotas: {},
        ...newSecretColumns(context.cipher, id),
        createdAt: new Date(),
      },
    });
    if (!row) throw taken('slug');
    // After the insert, which waits for a deletion that is freeing the slug at this moment.
    if (!mayReuseSlug) await refuseUsedSlug(tx, slug);
    const change = { ...changeOf(context, tx, row, emit), configVersion: FIRST_VERSION };
    emit({ type: 'grantlog.tenant.created.v1', data: { slug, configVersion: FIRST_VERSION } });
    for (const key of keys) await addActiveKey(change, key);
    const { secret } = await insertApiKey(change, { name: 'First key', role: 'admin' });
    return { tenant: tenantRecordOf(row, context.limits), apiKey: secret };
  });
}
