import type { Route } from '../browser/serve.ts';
import { accountPage } from './account.ts';
import { revokeApp } from './apps.ts';
import { overview } from './overview.ts';
import { changePassword } from './password.ts';
import { endOneSession, endOtherSessions } from './sessions.ts';

export const ACCOUNT_ROUTES: Route[] = [
  { method: 'GET', path: '/account', answer: accountPage(overview) },
  { method: 'POST', path: '/account/revoke', answer: revokeApp },
  { method: 'POST', path: '/account/end-session', answer: endOneSession },
  { method: 'POST', path: '/account/end-other-sessions', answer: endOtherSessions },
  { method: 'POST', path: '/account/password', answer: changePassword },
];
