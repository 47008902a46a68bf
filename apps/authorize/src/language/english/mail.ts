import { markup, type Markup } from '../../views/markup.ts';

const minutes = (count: number): string => (count === 1 ? '1 minute' : `${count} minutes`);

export const mail = {
  backToSignIn: 'Back to sign in',
  badEmail: 'Enter an email such as name@example.com.',
  otherDomain: 'Emails at this domain cannot be used here. Use your work or school email.',
  off: { title: 'This is not available', text: 'Contact the people who run this service.' },
  refusals: {
    closed: 'We cannot send this email. Start again.',
    quota: 'No more accounts can be created right now. Contact the people who run this service.',
    unavailable: 'We cannot send email right now. Contact the people who run this service.',
    busy: (wait: number): string => `Too many requests. Try again in ${minutes(wait)}.`,
    tooMany: (wait: number): string =>
      `This email has been asked for several times. Use the link in the latest message, or try again in ${minutes(wait)}.`,
  },
  signUp: {
    title: 'Create your account',
    text: 'We will send you an email to confirm it.',
    haveAccount: 'Already have an account?',
    agreement: (documents: Markup): Markup => markup`By signing up, you agree to the ${documents}.`,
    terms: 'terms of service',
    privacy: 'privacy policy',
    and: ' and the ',
  },
  reset: {
    title: 'Reset your password',
    text: 'Enter your email, and we will send you a link and a code.',
    send: 'Send email',
  },
  verify: {
    title: 'Verify your email',
    text: (email: Markup): Markup => markup`We will send a link and a code to ${email}.`,
    send: 'Send email',
    action: 'Verify',
    verified: 'Verified',
    unverified: 'Not verified',
  },
  change: {
    title: 'Change your email',
    text: 'Your email changes once you confirm the new one. We will send it a link and a code.',
    field: 'New email',
    same: 'This is already your email.',
    action: 'Change',
    add: 'Add',
  },
  code: {
    title: 'Check your email',
    sent: (email: Markup): Markup =>
      markup`We sent a message to ${email}. Open its link, or enter its code here.`,
    maybeSent: (email: Markup): Markup =>
      markup`If ${email} has an account, we sent it a message. Open its link, or enter its code here.`,
    sentIfFree: (email: Markup): Markup =>
      markup`Unless another account uses ${email}, we sent it a message. Open its link, or enter its code here.`,
    again: 'Send again',
    sentAgain: 'We sent it again. Use the code in the latest message.',
    wrong: 'This code is incorrect or has expired. Use the one in the latest message.',
    tooMany: (wait: number): string =>
      `Too many incorrect codes. Open the link in the message, or try again in ${minutes(wait)}.`,
    otherEmail: 'Use another email',
    enter: 'Enter your code',
    fromAdmin: 'Enter your email, and the code in the message that an administrator sent you.',
    haveOne: 'I have a code from an administrator',
  },
  opened: {
    signUp: {
      title: 'Finish signing up',
      text: (email: Markup): Markup => markup`Create your account as ${email}.`,
      action: 'Create account',
    },
    invitation: {
      title: 'Accept your invitation',
      text: (email: Markup): Markup =>
        markup`Choose a password, and you will be signed in as ${email}.`,
      action: 'Create account',
    },
    resetPassword: {
      title: 'Choose a new password',
      text: (email: Markup): Markup =>
        markup`For ${email}. This signs you out of all apps and browsers.`,
      action: 'Save password',
    },
    verifyEmail: {
      title: 'Verify your email',
      text: (email: Markup): Markup =>
        markup`Confirm that ${email} is the email of your account. If you have no account here, close this page.`,
      action: 'Verify email',
    },
    confirmNewEmail: {
      title: 'Confirm your new email',
      text: (email: Markup): Markup =>
        markup`The account below will sign in with ${email}. If it is not yours, close this page.`,
      action: 'Change email',
    },
  },
  done: {
    signUp: 'Your account is ready',
    invitation: 'Your account is ready',
    resetPassword: 'Your password was changed',
    verifyEmail: 'Your email is verified',
    confirmNewEmail: 'Your email was changed',
  },
  goBack: 'You can go back to the app, and sign in if it asks you to.',
  toApp: (app: string): string => `Continue to ${app}`,
  toAccount: 'Go to your account',
  dead: {
    title: 'This link has expired',
    text: 'It is too old, has already been used, or was replaced.',
    invitation: 'If you have no account yet, ask the person who invited you to send it again.',
    again: 'Send a new link',
  },
  taken: {
    title: 'This email already has an account',
    text: 'Nothing has changed. Sign in to that account.',
  },
};
