import type { AccessToken } from '@grantlog/events';
import { digest } from '@grantlog/keys';
import { facts } from '@grantlog/token-state';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { authorOf } from '../graphql/context.ts';
import { failure } from '../graphql/errors.ts';
import { openIssuer } from './trail.ts';

const Input = builder.inputType('RevokeAccessTokenInput', {
  description: 'One access token.',
  fields: (t) => ({ token: t.string({ required: true, description: 'The token itself.' }) }),
});

const Payload = builder.objectRef<AccessToken>('RevokeAccessTokenPayload').implement({
  description: 'An access token that is revoked.',
  fields: (t) => ({ tokenId: t.exposeID('id', { description: 'Its `jti` claim.' }) }),
});

builder.mutationField('revokeAccessToken', (t) =>
  t.field({
    type: Payload,
    description:
      'Revokes one access token, and those that were exchanged from it. Its grant and refresh token stay.',
    extensions: allow.admin,
    args: { input: t.arg({ type: Input, required: true, description: 'The token.' }) },
    async resolve(_, { input }, context) {
      const issuer = await openIssuer(context);
      const hash = digest(input.token.trim());
      const token = await issuer.read(facts.accessToken(hash));
      if (!token) {
        throw failure('NOT_FOUND', 'There is no such access token, or it has expired', 'token');
      }
      if (!(await issuer.read(facts.revoked(hash)))) {
        const { id: tokenId, clientId, userId, grantId, expiresAt } = token;
        const data = { hash, tokenId, clientId, userId, grantId, expiresAt };
        await issuer.record({ type: 'grantlog.token.revoked.v1', data }, authorOf(context).actor);
      }
      return token;
    },
  }),
);
