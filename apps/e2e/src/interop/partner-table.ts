import type { Partner } from './partner.ts';
import { apache } from './partners/apache.ts';
import { authJs } from './partners/auth-js.ts';
import { authlib } from './partners/authlib.ts';
import { caddy } from './partners/caddy.ts';
import { goOidc } from './partners/go-oidc.ts';
import { keycloak } from './partners/keycloak.ts';
import { singlePageApp } from './partners/single-page-app.ts';
import { springApi } from './partners/spring-api.ts';
import { springSignIn } from './partners/spring-sign-in.ts';

export const PARTNERS = new Map<string, Partner>([
  ['authlib', authlib],
  ['go-oidc', goOidc],
  ['auth-js', authJs],
  ['single-page-app', singlePageApp],
  ['spring-sign-in', springSignIn],
  ['spring-api', springApi],
  ['apache', apache],
  ['caddy', caddy],
  ['keycloak', keycloak],
]);
