import { markup, type Markup } from '../../views/markup.ts';

const minutes = (count: number): string => (count === 1 ? '1 minute' : `${count} minutes`);

export const general = {
  tag: 'en',
  continue: 'Continue',
  tooManyTries: (wait: number): string =>
    `Too many failed attempts. Try again in ${minutes(wait)}.`,
  returnTo: (place: Markup): Markup => markup`Return to ${place}`,
  returnToApp: (place: Markup): Markup => markup`Return to an app on this device (${place})`,
  unverified: 'Unverified',
  relay: { title: 'Almost there', text: 'You are being taken to the next step.' },
  startAgain: 'Start again',
  tryAgain: 'Try again',
  details: 'For the developer:',
  links: { support: 'Help', terms: 'Terms', privacy: 'Privacy' },
  or: 'or',
  cancel: 'Cancel',
  save: 'Save',
  code: 'Code',
};
