import type { Route } from '../browser/serve.ts';
import { recentSignInRoutes } from '../factors/recent.ts';
import { ADD_PATH, addPasskey, showAddition } from './account-tasks.ts';
import { RENAME_PATH, renamePasskey, showRenaming } from './account-tasks.ts';
import { ENROL_PATH, FIRST_FACTOR_PATH, SECOND_FACTOR_PATH } from './pages.ts';
import { enrolPasskey, provePasskey, signInWithPasskey } from './sign-in.ts';

export const PASSKEY_ROUTES: Route[] = [
  { method: 'POST', path: FIRST_FACTOR_PATH, answer: signInWithPasskey },
  { method: 'POST', path: SECOND_FACTOR_PATH, answer: provePasskey },
  { method: 'POST', path: ENROL_PATH, answer: enrolPasskey },
  ...recentSignInRoutes(ADD_PATH, { show: showAddition, act: addPasskey }),
  ...recentSignInRoutes(RENAME_PATH, { show: showRenaming, act: renamePasskey }),
];
