import { catchUp } from '@grantlog/audit';
import { issuersOf, type Issuer } from '@grantlog/issuer';
import { perRequest, tenantOf, type Context } from '../graphql/context.ts';
import { failure } from '../graphql/errors.ts';

/** Waits for the index to hold what the caller has just done. False if it gave up. */
export const indexIsCurrent = perRequest(({ platform, turn }) =>
  turn.aside(() => catchUp(platform)),
);

/** The caller's tenant as the OAuth endpoints see it now, for answers that agree with theirs. */
export async function openIssuer(context: Context): Promise<Issuer> {
  const { id, slug } = tenantOf(context);
  const issuer = await issuersOf(context.platform).openUncounted(slug, context.caller);
  if (issuer?.tenant.id !== id) throw failure('UNAUTHENTICATED', "The key's tenant was deleted");
  return issuer;
}
