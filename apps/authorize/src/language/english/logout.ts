import { markup, type Markup } from '../../views/markup.ts';

export const logout = {
  title: 'Sign out',
  question: (tenant: Markup): Markup => markup`Sign out of ${tenant}?`,
  stay: 'Stay signed in',
  done: { title: 'You are signed out', text: 'You can close this page.' },
  nothingEnded: {
    title: 'No session was ended',
    text: 'This browser is not signed in, and the request did not identify a session elsewhere.',
  },
  again: 'Sign in again',
};
