import { Parameters, Refusal } from '@grantlog/grants';
import { previewTokens, type Preview } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import type { Client } from '@grantlog/tenancy';
import { openIssuer } from '../audit/trail.ts';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { COST } from '../graphql/cost.ts';
import { failure } from '../graphql/errors.ts';
import { userIdOf } from '../graphql/user-id.ts';

// GraphQL would report a `Refusal` itself as an error.
type Refused = Pick<Refusal, 'code' | 'message'> & { reason?: string | undefined };

interface Outcome extends Partial<Preview> {
  asked: readonly string[];
  refusal?: Refused;
}

const PreviewRefusal = builder.objectRef<Refused>('PreviewRefusal').implement({
  description: 'Why a user would get no tokens from a client.',
  fields: (t) => ({
    error: t.exposeString('code', {
      description: 'The OAuth error code that an authorization request would get.',
    }),
    description: t.exposeString('message', { description: 'Its `error_description`.' }),
    reason: t.exposeString('reason', {
      nullable: true,
      description:
        '`not_in_allowed_group`, `no_role` or `user_cut_off`. Null if every user would be refused.',
    }),
  }),
});

const TokenPreview = builder.objectRef<Outcome>('TokenPreview').implement({
  description: 'What a user would get from a client. Ids and times in the claims are examples.',
  fields: (t) => {
    const claims = (
      name: Exclude<keyof Preview, 'scope'>,
      description: string,
    ): ReturnType<typeof t.field> =>
      t.field({ type: 'JSON', nullable: true, description, resolve: (outcome) => outcome[name] });
    return {
      refusal: t.field({
        type: PreviewRefusal,
        nullable: true,
        description: 'Set if there would be no tokens. The claims are then null.',
        resolve: ({ refusal }) => refusal,
      }),
      scopes: t.stringList({
        description: 'The scopes of the access token.',
        resolve: ({ scope = [] }) => scope,
      }),
      droppedScopes: t.stringList({
        description: 'The scopes that were asked for, and that the access token would not have.',
        resolve: ({ asked, scope = [] }) => asked.filter((name) => !scope.includes(name)),
      }),
      idToken: claims('idToken', "The ID token's claims. Null without the `openid` scope."),
      accessToken: claims('accessToken', "The access token's claims. Null if it is opaque."),
      introspection: claims('introspection', 'What introspection would say of the access token.'),
      userinfo: claims(
        'userinfo',
        'What UserInfo would answer. Null if it would refuse the token.',
      ),
    };
  },
});

async function outcomeOf(
  issuer: Issuer,
  client: Client,
  userId: string,
  { scopes, resources }: { scopes: readonly string[]; resources: readonly string[] },
): Promise<Outcome> {
  const asked = scopes.length > 0 ? [...new Set(scopes)] : client.scopes;
  if (client.disabled) {
    return { asked, refusal: { code: 'invalid_client', message: 'The client is disabled' } };
  }
  const parameters = new Parameters([
    ['scope', scopes.join(' ')],
    ...resources.map((resource): [string, string] => ['resource', resource]),
  ]);
  const request = { issuer, client, parameters, thumbprint: undefined };
  try {
    return { asked, ...(await previewTokens(request, issuer.users, userId)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { code, message, reason } = error;
    return { asked, refusal: { code, message, reason } };
  }
}

builder.queryField('previewTokens', (t) =>
  t.field({
    type: TokenPreview,
    description:
      'The tokens that a user would get by signing in to a client and allowing its request. Nothing is issued.',
    extensions: { ...allow.readers, cost: COST.history },
    args: {
      clientId: t.arg.id({ required: true, description: 'The client.' }),
      userId: t.arg.id({ required: true, description: 'The user.' }),
      scopes: t.arg.stringList({ description: "By default, all of the client's scopes." }),
      resources: t.arg.stringList({ description: 'The APIs, by their resource indicators.' }),
    },
    async resolve(_, args, context) {
      const issuer = await openIssuer(context);
      const client = await issuer.client(args.clientId);
      if (!client) throw failure('NOT_FOUND', 'There is no such client', 'clientId');
      const userId = userIdOf(context, args.userId);
      if (!(await issuer.platform.directory.loadUser(issuer.tenant.id, userId))) {
        throw failure('NOT_FOUND', 'There is no such user', 'userId');
      }
      const scopes = args.scopes?.flatMap((text) => text.split(' ')).filter(Boolean) ?? [];
      return outcomeOf(issuer, client, userId, { scopes, resources: args.resources ?? [] });
    },
  }),
);
