import { markup, type Markup } from '../../views/markup.ts';

export const noAccess = {
  title: 'No access',
  heading: (client: Markup): Markup => markup`This account has no access to ${client}`,
  consoleHeading: 'This account has no access to the console',
  text: (tenant: Markup): Markup => markup`If you need access, ask an administrator of ${tenant}.`,
  signedInAs: 'You are signed in as:',
  otherAccount: 'Use another account',
  cancel: 'Do not connect the device',
  cannotSignIn: 'You cannot finish signing in',
  obstacles: {
    noFactor:
      'Your passkeys cannot be used here, and you have no recovery codes. Ask an administrator to reset your second factors.',
    noMail:
      'Your e-mail address must be verified, but no mail can be sent. Ask an administrator for help.',
  },
};
