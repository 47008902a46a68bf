import type { SigningKeyRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { KeyAlgorithm } from './enums.ts';

const SigningKeyState = builder.enumType('SigningKeyState', {
  description: 'Where a key is in its life. It is in the JWKS throughout.',
  values: {
    NEXT: { value: 'next', description: 'Waits until every cached JWKS has it.' },
    ACTIVE: { value: 'active', description: 'Signs.' },
    RETIRED: { value: 'retired', description: 'Waits until its last token has expired.' },
  } as const,
});

const SigningKey = builder.objectRef<SigningKeyRecord>('SigningKey').implement({
  description: 'A key of the tenant. Its private half is never returned.',
  fields: (t) => {
    const time = { type: 'DateTime', nullable: true } as const;
    return {
      id: t.exposeID('id', { description: 'The `kid`.' }),
      algorithm: t.expose('algorithm', { type: KeyAlgorithm, description: 'What it signs with.' }),
      state: t.expose('state', { type: SigningKeyState, description: 'Whether it signs.' }),
      publicJwk: t.expose('publicJwk', { type: 'JSON', description: 'Its public half.' }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
      activatedAt: t.expose('activatedAt', { ...time, description: 'When it began to sign.' }),
      retiredAt: t.expose('retiredAt', { ...time, description: 'When it stopped signing.' }),
      dueAt: t.expose('dueAt', {
        ...time,
        description: 'When it will sign (next), get a successor (active) or be removed (retired).',
      }),
    };
  },
});

const SigningKeyConnection = connectionOf(SigningKey);

const RotateSigningKeysInput = builder.inputType('RotateSigningKeysInput', {
  description: 'Which keys to rotate.',
  fields: (t) => ({
    algorithm: t.field({ type: KeyAlgorithm, description: 'All in use, unless given.' }),
  }),
});

const RotateSigningKeysPayload = builder
  .objectRef<{ signingKeys: SigningKeyRecord[] }>('RotateSigningKeysPayload')
  .implement({
    description: 'The result of a rotation.',
    fields: (t) => ({
      signingKeys: t.expose('signingKeys', {
        type: [SigningKey],
        extensions: { listSize: 4 },
        description: 'The successors.',
      }),
    }),
  });

const RevokeSigningKeyPayload = builder
  .objectRef<{ id: string; activeKey: SigningKeyRecord }>('RevokeSigningKeyPayload')
  .implement({
    description: 'The result of revoking a key.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'The key that was revoked.' }),
      activeKey: t.expose('activeKey', {
        type: SigningKey,
        description: 'The key that now signs with its algorithm.',
      }),
    }),
  });

builder.queryField('signingKeys', (t) =>
  t.field({
    type: SigningKeyConnection,
    description: 'The keys in the JWKS, oldest first.',
    extensions: allow.readers,
    args: pageArgs(t.arg),
    resolve: (_, args, context) =>
      paginate(context, args, {
        name: 'signingKeys',
        load: (page) => context.platform.directory.signingKeys.list(tenantOf(context).id, page),
        position: ({ position }) => position,
      }),
  }),
);

builder.mutationFields((t) => ({
  rotateSigningKeys: t.field({
    type: RotateSigningKeysPayload,
    description: 'Publishes successors, which sign once every cached JWKS has them.',
    extensions: { ...allow.admin, cost: COST.keys, ownTurns: true },
    args: { input: t.arg({ type: RotateSigningKeysInput, description: 'Which keys.' }) },
    async resolve(_, { input }, context) {
      const keys = context.platform.directory.signingKeys;
      const algorithm = input?.algorithm ?? undefined;
      return { signingKeys: await keys.rotate(tenantOf(context).id, algorithm, authorOf(context)) };
    },
  }),
  revokeSigningKey: t.field({
    type: RevokeSigningKeyPayload,
    description:
      'For a leaked key: takes it out of the JWKS and revokes the tokens that it signed, at once.',
    extensions: { ...allow.admin, cost: COST.keys, ownTurns: true },
    args: { input: t.arg({ type: IdInput, required: true, description: 'The key.' }) },
    async resolve(_, { input: { id } }, context) {
      const keys = context.platform.directory.signingKeys;
      return { id, activeKey: await keys.revoke(tenantOf(context).id, id, authorOf(context)) };
    },
  }),
}));
