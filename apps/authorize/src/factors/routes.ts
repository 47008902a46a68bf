import type { Route } from '../browser/serve.ts';
import { RENEWAL_PATH, renewCodes, showRenewal } from './account-codes.ts';
import { REMOVAL_PATH, removeFactor, showRemoval } from './account-removal.ts';
import { ACCOUNT_TOTP_PATH, addTotp, showTotpSetup } from './account-totp.ts';
import { CODE_PATH } from './code-page.ts';
import { enterFactorCode } from './code-step.ts';
import { enrolTotp } from './enrolment.ts';
import { recentSignInRoutes } from './recent.ts';
import { ENROL_TOTP_PATH } from './totp-setup.ts';

export const FACTOR_ROUTES: Route[] = [
  { method: 'POST', path: CODE_PATH, answer: enterFactorCode },
  { method: 'POST', path: ENROL_TOTP_PATH, answer: enrolTotp },
  ...recentSignInRoutes(ACCOUNT_TOTP_PATH, { show: showTotpSetup, act: addTotp }),
  ...recentSignInRoutes(RENEWAL_PATH, { show: showRenewal, act: renewCodes }),
  ...recentSignInRoutes(REMOVAL_PATH, { show: showRemoval, act: removeFactor }),
];
