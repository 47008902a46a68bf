import { markup, type Markup } from '../../views/markup.ts';

export const deletion = {
  title: 'Delete your account',
  summary: 'This erases your profile and signs you out everywhere. It cannot be undone.',
  button: 'Delete account',
  lead: (tenant: Markup): Markup =>
    markup`Your account at ${tenant} is erased at once. Nobody can undo this.`,
  effects: [
    'Your profile, your password and your other ways to sign in are erased.',
    'You are signed out in every browser.',
    'Every app loses its access to your account.',
  ],
  appsKeep: 'Apps may keep what they have stored about you. Ask each one to delete it.',
  confirm: 'Delete my account',
  lastAdmin:
    'Your account was not deleted, because you are the last admin of the console. Make another user an admin first.',
  done: { title: 'Your account was deleted', text: 'You are signed out, and can close this page.' },
};
