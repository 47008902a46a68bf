import { codePath, LINK_PATHS, type LinkPurpose } from '@grantlog/accounts';
import { EMAIL_ROUTES } from '../account/email.ts';
import type { Route } from '../browser/serve.ts';
import { resendPath, START_PATHS } from './code-page.ts';
import { enterCode, resend, showCodePage } from './code.ts';
import { welcome, WELCOME_PATH } from './finish.ts';
import { showLink, useLink } from './opened.ts';
import { askForReset, showReset } from './reset.ts';
import { showSignUp, signUp } from './sign-up.ts';
import { VERIFY_STEP_PATH } from './verify-step-page.ts';
import { sendStepVerification } from './verify-step.ts';

const ASKED_BY_USERS = ['signUp', 'resetPassword', 'verifyEmail', 'confirmNewEmail'] as const;

const page = (path: string, show: Route['answer'], act: Route['answer']): Route[] => [
  { method: 'GET', path, answer: show },
  { method: 'POST', path, answer: act },
];

const pagesOf = (purpose: LinkPurpose): Route[] => [
  ...page(
    LINK_PATHS[purpose],
    (visit) => showLink(visit, purpose),
    (visit) => useLink(visit, purpose),
  ),
  ...page(
    codePath(purpose),
    (visit) => showCodePage(visit, purpose),
    (visit) => enterCode(visit, purpose),
  ),
];

export const LINK_ROUTES: Route[] = [
  ...page(START_PATHS.signUp, showSignUp, signUp),
  ...page(START_PATHS.resetPassword, showReset, askForReset),
  ...EMAIL_ROUTES,
  { method: 'POST', path: VERIFY_STEP_PATH, answer: sendStepVerification },
  { method: 'GET', path: WELCOME_PATH, answer: welcome },
  ...[...ASKED_BY_USERS, 'invitation' as const].flatMap(pagesOf),
  ...ASKED_BY_USERS.map((purpose): Route => ({
    method: 'POST',
    path: resendPath(purpose),
    answer: (visit) => resend(visit, purpose),
  })),
];
