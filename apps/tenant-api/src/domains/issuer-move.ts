import { issuerUrl } from '@grantlog/service';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { TenantPayload } from '../schema/tenant.ts';
import { findDomain } from './domains.ts';

const TARGET = 'A domain of the tenant. With none, the URL with the slug.';

interface Move {
  from: string;
  to: string;
}

/** A passkey works only at the host at which it was made (WebAuthn §5.1.3). */
async function passkeysAt(context: Context, url: string, other: string): Promise<number> {
  const host = new URL(url).hostname;
  if (host === new URL(other).hostname) return 0;
  const counts = await context.platform.directory.factors.countPasskeys(tenantOf(context).id);
  return counts.find((count) => count.host === host)?.passkeys ?? 0;
}

const IssuerMove = builder.objectRef<Move>('IssuerMove').implement({
  description: 'What moving the issuer would do. Tokens and grants stay as they are.',
  fields: (t) => ({
    from: t.exposeString('from', { description: 'The issuer identifier before the move.' }),
    to: t.exposeString('to', { description: 'The issuer identifier after it.' }),
    passkeysLost: t.int({
      description: 'How many passkeys would stop working, because they belong to the old host.',
      extensions: { cost: COST.search },
      resolve: ({ from, to }, _, context) => passkeysAt(context, from, to),
    }),
    passkeysRegained: t.int({
      description: 'How many passkeys would work again, because they belong to the new host.',
      extensions: { cost: COST.search },
      resolve: ({ from, to }, _, context) => passkeysAt(context, to, from),
    }),
    sessionsStartAgain: t.boolean({
      description: 'Whether every user would have to sign in again on the pages.',
      resolve: ({ from, to }) => from !== to,
    }),
  }),
});

const MoveIssuerInput = builder.inputType('MoveIssuerInput', {
  description: 'Where users are to sign in.',
  fields: (t) => ({ domain: t.string({ description: TARGET }) }),
});

builder.queryField('previewIssuerMove', (t) =>
  t.field({
    type: IssuerMove,
    description: 'What `moveIssuer` would do. The domain need not be verified yet.',
    extensions: allow.readers,
    args: { domain: t.arg.string({ description: TARGET }) },
    async resolve(_, { domain }, context) {
      const { settings } = context.platform;
      const tenant = tenantOf(context);
      const target = typeof domain === 'string' && (await findDomain(context, domain, 'domain'));
      const moved = { slug: tenant.slug, issuerDomain: target ? target.name : undefined };
      return { from: issuerUrl(settings, tenant), to: issuerUrl(settings, moved) };
    },
  }),
);

builder.mutationField('moveIssuer', (t) =>
  t.field({
    type: TenantPayload,
    description:
      'Makes a verified domain the issuer, or moves back. Users sign in again there, and their passkeys for the old host stop working. Grants keep the issuer under which they began.',
    extensions: allow.admin,
    args: { input: t.arg({ type: MoveIssuerInput, required: true, description: 'The move.' }) },
    resolve(_, { input: { domain } }, context) {
      const { domains } = context.platform.directory;
      return domains.moveIssuer(tenantOf(context).id, domain ?? undefined, authorOf(context));
    },
  }),
);
