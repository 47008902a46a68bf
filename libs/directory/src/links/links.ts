import { parsePassword, type User } from '@grantlog/accounts';
import { hashPassword } from '@grantlog/keys';
import { commit } from '../commit.ts';
import type { Author, Context } from '../context.ts';
import { checkCode, type CodeCheck, type TypedCode } from './codes.ts';
import { scopeOf, type LinkScope } from './record.ts';
import { repeatRequest, requestLink, type LinkRequest } from './request.ts';
import { openLink, useLink } from './use.ts';
import type { HeldLink, LinkFault, LinkUse, OpenLink } from './use.ts';

export interface LinkOrder extends Omit<LinkRequest, 'passwordHash'> {
  /** The one that was typed on the sign-up page. */
  password?: string | undefined;
}

/** Mailed links and their typed codes. A request that cannot be met throws a `LinkRefusal`. */
export interface Links {
  /** Does the same work, and ends alike, whether or not the e-mail address has an account. */
  send(tenantId: string, order: LinkOrder, author: Author): Promise<void>;
  /** Repeats the last request of the same flow. */
  resend(tenantId: string, order: LinkOrder, author: Author): Promise<void>;
  checkCode(tenantId: string, typed: TypedCode): Promise<CodeCheck>;
  open(tenantId: string, held: HeldLink): Promise<OpenLink | LinkFault>;
  /** Gives the user as the link has left them. After a fault the link is as it was. */
  use(tenantId: string, use: LinkUse, author: Author): Promise<User | LinkFault>;
}

export function linksOf(context: Context): Links {
  const inScope = <T>(tenantId: string, work: (scope: LinkScope) => Promise<T>): Promise<T> =>
    context.database.transaction(async (tx) => work(await scopeOf(context, tx, tenantId)));

  const sending =
    (request: typeof requestLink): Links['send'] =>
    async (tenantId, { password, ...order }, author) => {
      const passwordHash = password && (await hashPassword(parsePassword(password), { tenantId }));
      await commit(context, tenantId, author, async (tx, emit) => {
        const scope = await scopeOf(context, tx, tenantId);
        await request({ ...scope, emit }, { ...order, passwordHash });
      });
    };

  return {
    send: sending(requestLink),
    resend: sending(repeatRequest),
    checkCode: (tenantId, typed) => inScope(tenantId, (scope) => checkCode(scope, typed)),
    open: (tenantId, held) => inScope(tenantId, (scope) => openLink(scope, held)),
    use: (tenantId, use, author) => useLink(context, tenantId, use, author),
  };
}
