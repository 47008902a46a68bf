import { issuersOf } from '@grantlog/issuer';
import { serveEndpoints } from '@grantlog/issuer/http';
import type { App } from '@grantlog/service';
import { deviceAuthorization } from './device-authorization.ts';
import { discovery } from './discovery.ts';
import { addDomainCheck } from './domain-check.ts';
import { jwks } from './jwks.ts';
import { par } from './par.ts';
import { token } from './token.ts';

export const app: App = async (scope, platform) => {
  serveEndpoints(scope, platform, [token, discovery, jwks, par, deviceAuthorization]);
  addDomainCheck(scope, platform);
  return issuersOf(platform);
};
