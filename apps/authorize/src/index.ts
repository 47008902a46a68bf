import { issuersOf } from '@grantlog/issuer';
import { answerLostBrowsers, type App } from '@grantlog/service';
import { ACCOUNT_ROUTES } from './account/routes.ts';
import { authorize } from './authorization/endpoint.ts';
import { serveFailure, servePage, type Route } from './browser/serve.ts';
import { signInToConsole } from './console/endpoint.ts';
import { serveWrongPath } from './browser/wrong-path.ts';
import { enterCode, showDevice } from './device/endpoint.ts';
import { addFavicons } from './favicon.ts';
import { FACTOR_ROUTES } from './factors/routes.ts';
import { consent } from './flow/consent.ts';
import { CONSOLE_PATH } from './flow/flow.ts';
import { showSignIn, signIn } from './flow/password.ts';
import { showStep } from './flow/proceed.ts';
import { STEP_PATH } from './flow/step-pages.ts';
import { LINK_ROUTES } from './links/routes.ts';
import { confirmLogout, logout } from './logout.ts';
import { PASSKEY_ROUTES } from './passkeys/routes.ts';

const PROTOCOL_ROUTES: Route[] = [
  { method: 'GET', path: '/authorize', answer: authorize },
  { method: 'POST', path: '/authorize', answer: authorize, crossSite: true },
  { method: 'GET', path: '/sign-in', answer: showSignIn },
  { method: 'POST', path: '/sign-in', answer: signIn },
  { method: 'GET', path: STEP_PATH, answer: showStep },
  { method: 'POST', path: STEP_PATH, answer: showStep },
  { method: 'GET', path: CONSOLE_PATH, answer: signInToConsole },
  { method: 'GET', path: '/consent', answer: consent },
  { method: 'POST', path: '/consent', answer: consent },
  { method: 'GET', path: '/device', answer: showDevice },
  { method: 'POST', path: '/device', answer: enterCode },
  { method: 'GET', path: '/logout', answer: logout, anyIssuer: true },
  { method: 'POST', path: '/logout', answer: logout, crossSite: true, anyIssuer: true },
  { method: 'POST', path: '/logout/confirm', answer: confirmLogout },
];

/** One table for each feature. */
const ROUTES: Route[] = [
  ...PROTOCOL_ROUTES,
  ...ACCOUNT_ROUTES,
  ...FACTOR_ROUTES,
  ...PASSKEY_ROUTES,
  ...LINK_ROUTES,
];

export const app: App = async (scope, platform) => {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_request, body, done) => done(null, body),
  );
  scope.setErrorHandler(serveFailure(platform));
  for (const route of ROUTES) {
    const { method, path } = route;
    scope.route<{ Params: { slug: string } }>({
      method,
      url: `/t/:slug${path}`,
      handler: (request, reply) => servePage(platform, route, request.params.slug, request, reply),
    });
  }
  addFavicons(scope, platform);
  answerLostBrowsers(scope, serveWrongPath(platform));
  return issuersOf(platform);
};
