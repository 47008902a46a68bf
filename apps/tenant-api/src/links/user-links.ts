import type { UserRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { failure } from '../graphql/errors.ts';
import { userIdOf } from '../graphql/user-id.ts';
import { userLoader } from '../schema/user.ts';
import { UserPayload } from '../schema/users.ts';
import { explainRefusal, senderOf } from './sending.ts';

const conflict = (message: string): Error => failure('CONFLICT', message, 'id');

async function sendLink(
  context: Context,
  id: string,
  purpose: 'resetPassword' | 'verifyEmail',
): Promise<UserRecord> {
  const user = await userLoader(context).load(userIdOf(context, id));
  if (!user) throw failure('NOT_FOUND', 'There is no such user', 'id');
  const { email } = user;
  if (email === undefined) throw conflict('The user has no e-mail address');
  if (user.disabled) throw conflict('The user is disabled');
  if (purpose === 'verifyEmail' && user.emailVerified) {
    throw conflict("The user's e-mail address is already verified");
  }
  if (purpose === 'resetPassword' && !tenantOf(context).signIn.passwordReset) {
    throw failure('CONFLICT', 'The tenant has turned signIn.passwordReset off');
  }
  const { id: tenantId, issuerUrl } = senderOf(context);
  await context.platform.directory.links
    .send(tenantId, { purpose, issuerUrl, email, user }, authorOf(context))
    .catch(explainRefusal);
  return user;
}

for (const [name, purpose, description] of [
  ['sendPasswordReset', 'resetPassword', 'Mails a user a link to choose a new password.'],
  ['sendEmailVerification', 'verifyEmail', 'Mails a user a link to verify their e-mail address.'],
] as const) {
  builder.mutationField(name, (t) =>
    t.field({
      type: UserPayload,
      description: `${description} It lasts an hour.`,
      extensions: allow.admin,
      args: { input: t.arg({ type: IdInput, required: true, description: 'The user.' }) },
      resolve: (_, { input }, context) => sendLink(context, input.id, purpose),
    }),
  );
}
