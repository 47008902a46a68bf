export const problems = {
  refused: {
    title: 'This request cannot be completed',
    text: 'Go back to the app and try again. If that does not help, tell the people who run it.',
  },
  expired: {
    title: 'This page has expired',
    text: 'It was open for too long. Start again from the app that sent you here.',
  },
  answered: {
    title: 'This request is already finished',
    text: 'Nothing has changed. You can close this page, or start again from the app.',
  },
  foreign: {
    title: 'This form cannot be accepted',
    text: 'It was not opened in this browser, or cookies are blocked. Allow cookies for this site and start again.',
  },
  moved: {
    title: 'Sign-in has moved',
    text: 'It moved to another URL while this page was open. Start again from the app that sent you here.',
  },
  notFound: { title: 'Page not found', text: 'Check the URL and try again.' },
  notAllowed: {
    title: 'This is turned off',
    text: 'You cannot make this change yourself. Ask an administrator.',
  },
  suspended: {
    title: 'Sign-in is turned off',
    text: 'This service is suspended. Contact the people who run it.',
  },
  unavailable: {
    title: 'Temporarily unavailable',
    text: 'We cannot handle this right now. Try again in a few seconds.',
  },
  failed: { title: 'Something went wrong', text: 'The fault is ours. Try again later.' },
};
