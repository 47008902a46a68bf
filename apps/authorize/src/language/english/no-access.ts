import { markup, type Markup } from '../../views/markup.ts';

export const noAccess = {
  title: 'No access',
  heading: (client: Markup): Markup => markup`This account has no access to ${client}`,
  text: (tenant: Markup): Markup => markup`If you need access, ask an administrator of ${tenant}.`,
  signedInAs: 'You are signed in as:',
  otherAccount: 'Use another account',
  cancel: 'Do not connect the device',
};
