import type { Route } from '../browser/serve.ts';
import { accountPage } from './account.ts';
import { revokeApp } from './apps.ts';
import { deleteAccount, DELETION_PATH, showDeletion } from './deletion.ts';
import { FIRST_PASSWORD_PATH, setFirstPassword, showFirstPassword } from './first-password.ts';
import { changeName, NAME_PATH, showName } from './name.ts';
import { overview } from './overview.ts';
import { changePassword } from './password.ts';
import { endOneSession, endOtherSessions } from './sessions.ts';

export const ACCOUNT_ROUTES: Route[] = [
  { method: 'GET', path: '/account', answer: accountPage(overview) },
  { method: 'POST', path: '/account/revoke', answer: revokeApp },
  { method: 'POST', path: '/account/end-session', answer: endOneSession },
  { method: 'POST', path: '/account/end-other-sessions', answer: endOtherSessions },
  { method: 'POST', path: '/account/password', answer: changePassword },
  { method: 'GET', path: FIRST_PASSWORD_PATH, answer: showFirstPassword },
  { method: 'POST', path: FIRST_PASSWORD_PATH, answer: setFirstPassword },
  { method: 'GET', path: NAME_PATH, answer: showName },
  { method: 'POST', path: NAME_PATH, answer: changeName },
  { method: 'GET', path: DELETION_PATH, answer: showDeletion },
  { method: 'POST', path: DELETION_PATH, answer: deleteAccount },
];
