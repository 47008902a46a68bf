import type { Words } from './words.ts';

const IF_NOT_YOU =
  'If this was you, there is nothing to do. If it was not, change your password and contact support at once.';
const IF_UNEXPECTED = 'If you did not expect this, contact support at once.';

function factorOf({ factor, name }: { factor: string; name?: string | undefined }): string {
  if (factor === 'totp') return 'An authenticator app';
  return name ? `The passkey “${name}”` : 'A passkey';
}

export const english: Words = {
  tag: 'en',
  code: 'If you are asked for a code, enter this one:',
  codePage: 'To use the code, enter it with your e-mail address on this page:',
  expiry: (span) => `The link and the code work once, and expire ${span}. Do not share them.`,
  pasteLink: 'If the button does not work, paste this link into your browser:',
  forgotPassword: 'Forgot your password? Choose a new one:',
  support: 'Support',
  terms: 'Terms',
  privacy: 'Privacy',
  letters: {
    signUp: (_, { tenant }) => ({
      subject: `Finish signing up for ${tenant}`,
      heading: 'Confirm your e-mail address',
      body: `Confirm that this e-mail address is yours to finish creating your ${tenant} account.`,
      action: 'Finish signing up',
      closing: 'If you did not sign up, ignore this message. No account has been created.',
    }),
    accountExists: (_, { tenant }) => ({
      subject: `You already have an account with ${tenant}`,
      heading: 'You already have an account',
      body: `Someone asked to use this e-mail address for an account with ${tenant}, but it already belongs to yours.`,
      action: 'Sign in',
      closing: 'If it was not you, ignore this message. Your account has not changed.',
    }),
    invitation: (_, { tenant }) => ({
      subject: `You are invited to ${tenant}`,
      heading: 'You are invited',
      body: `An administrator has invited you to ${tenant}. Accept the invitation to set up your account.`,
      action: 'Accept the invitation',
      closing: 'If you did not expect an invitation, ignore this message.',
    }),
    verifyEmail: (_, { tenant }) => ({
      subject: `Verify your e-mail address for ${tenant}`,
      heading: 'Verify your e-mail address',
      body: `Confirm that this is the e-mail address of your ${tenant} account.`,
      action: 'Verify e-mail address',
      closing: 'If you have no such account, ignore this message.',
    }),
    resetPassword: (_, { tenant }) => ({
      subject: `Reset your ${tenant} password`,
      heading: 'Reset your password',
      body: `We received a request to reset the password of your ${tenant} account.`,
      action: 'Choose a new password',
      closing: 'If you did not ask for this, ignore this message. Your password has not changed.',
    }),
    confirmNewEmail: (_, { tenant }) => ({
      subject: `Confirm your new e-mail address for ${tenant}`,
      heading: 'Confirm your new e-mail address',
      body: `Confirm that you want to use this e-mail address for your ${tenant} account.`,
      action: 'Confirm e-mail address',
      closing: 'If you did not ask for this, ignore this message. Nothing will change.',
    }),
    emailChanged: ({ newEmail }, { tenant, time }) => ({
      subject: `Your ${tenant} e-mail address was changed`,
      heading: 'Your e-mail address was changed',
      body: `The e-mail address of your ${tenant} account was changed to ${newEmail} on ${time}.`,
      closing: IF_UNEXPECTED,
    }),
    passwordChanged: ({ byAdmin }, { tenant, time }) => ({
      subject: `Your ${tenant} password was changed`,
      heading: 'Your password was changed',
      body: `The password of your ${tenant} account was changed${byAdmin ? ' by an administrator' : ''} on ${time}.`,
      closing: IF_UNEXPECTED,
    }),
    factorAdded: (message, { tenant, time }) => ({
      subject: `${factorOf({ factor: message.factor })} was added to your ${tenant} account`,
      heading: `${factorOf({ factor: message.factor })} was added`,
      body: `${factorOf(message)} was added to your ${tenant} account on ${time}.`,
      closing: IF_NOT_YOU,
    }),
    factorRemoved: (message, { tenant, time }) => ({
      subject: `${factorOf({ factor: message.factor })} was removed from your ${tenant} account`,
      heading: `${factorOf({ factor: message.factor })} was removed`,
      body: `${factorOf(message)} was removed from your ${tenant} account on ${time}.`,
      closing: IF_UNEXPECTED,
    }),
    factorsReset: (_, { tenant, time }) => ({
      subject: `Your ${tenant} second factors were reset`,
      heading: 'Your second factors were reset',
      body: `An administrator removed the passkeys, authenticator app and recovery codes of your ${tenant} account on ${time}. You can set them up again when you sign in.`,
      closing: IF_UNEXPECTED,
    }),
    recoveryCodesRenewed: (_, { tenant, time }) => ({
      subject: `Your ${tenant} account has new recovery codes`,
      heading: 'You have new recovery codes',
      body: `New recovery codes were made for your ${tenant} account on ${time}. Any older ones have stopped working.`,
      closing: IF_NOT_YOU,
    }),
    recoveryCodeUsed: ({ remaining }, { tenant, time }) => ({
      subject: `A recovery code was used for your ${tenant} account`,
      heading: 'A recovery code was used',
      body: `A recovery code was used to sign in to your ${tenant} account on ${time}. You have ${remaining || 'none'} left.`,
      closing: IF_NOT_YOU,
    }),
    accountDeleted: (_, { tenant, time }) => ({
      subject: `Your ${tenant} account was deleted`,
      heading: 'Your account was deleted',
      body: `Your ${tenant} account was deleted on ${time}. This cannot be undone.`,
      closing: IF_UNEXPECTED,
    }),
    test: (_, { tenant, time }) => ({
      subject: `Test message from ${tenant}`,
      heading: 'Mail works',
      body: `An administrator of ${tenant} sent this test on ${time}. Messages to users will look like this one.`,
    }),
  },
};
