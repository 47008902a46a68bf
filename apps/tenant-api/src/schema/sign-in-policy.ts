import type { SignInPolicy as Policy } from '@grantlog/tenancy';
import { builder } from '../graphql/builder.ts';

export const SIGN_IN = 'How users sign in, and what they may do to their own accounts.';

const FLAGS = [
  ['signUp', 'Whether visitors may make an account. It needs a mail server.'],
  ['passwordReset', 'Whether users may reset their password by e-mail. It needs a mail server.'],
  ['requireVerifiedEmail', 'Whether a user must prove their e-mail address before signing in.'],
  ['passkeys', 'Whether users may sign in with passkeys.'],
  ['editProfile', 'Whether users may change their own name and e-mail address.'],
  ['deleteAccount', 'Whether users may delete their own account.'],
] as const;

const DOMAINS = 'When not empty, only e-mail addresses at exactly these domains may sign up.';
const SECOND_FACTOR = 'Whether users need a second factor.';
const REMEMBER = 'How long a browser may be spared the second factor. 0 offers no such choice.';

const SecondFactorPolicy = builder.enumType('SecondFactorPolicy', {
  description: SECOND_FACTOR,
  values: {
    OFF: { value: 'off', description: 'Nobody is asked, unless a client requires one.' },
    OPTIONAL: { value: 'optional', description: 'Users who have set one up are asked for it.' },
    REQUIRED: { value: 'required', description: 'Users who have none must set one up.' },
  } as const,
});

export const SignInPolicy = builder.objectRef<Policy>('SignInPolicy').implement({
  description: SIGN_IN,
  fields: (t) => ({
    ...Object.fromEntries(
      FLAGS.map(([name, description]) => [name, t.exposeBoolean(name, { description })]),
    ),
    signUpDomains: t.exposeStringList('signUpDomains', { description: DOMAINS }),
    secondFactor: t.expose('secondFactor', {
      type: SecondFactorPolicy,
      description: SECOND_FACTOR,
    }),
    rememberBrowserSeconds: t.exposeInt('rememberBrowserSeconds', { description: REMEMBER }),
  }),
});

export const SignInPolicyInput = builder.inputType('SignInPolicyInput', {
  description: SIGN_IN,
  fields: (t) => ({
    ...Object.fromEntries(FLAGS.map(([name, description]) => [name, t.boolean({ description })])),
    signUpDomains: t.stringList({ description: `${DOMAINS} Replaces the list.` }),
    secondFactor: t.field({ type: SecondFactorPolicy, description: SECOND_FACTOR }),
    rememberBrowserSeconds: t.int({ description: REMEMBER }),
  }),
});
