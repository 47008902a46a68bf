import { issuersOf } from '@grantlog/issuer';
import type { App, Platform } from '@grantlog/service';
import { Gauge } from 'prom-client';
import { addConsoleRoutes } from './console/routes.ts';
import { addGraphqlRoute } from './http/route.ts';
import { registration } from './register/routes.ts';
import { schema } from './schema/schema.ts';

function measureOutbox({ metrics, directory }: Platform): void {
  new Gauge({
    name: 'grantlog_outbox_depth',
    help: 'Events that are committed in Postgres and not yet in the log.',
    registers: [metrics],
    async collect() {
      // With Postgres down the depth is unknown, and the other metrics matter most.
      this.set(await directory.outboxDepth().catch(() => NaN));
    },
  });
}

export const app: App = async (scope, platform) => {
  await scope.register(async (graphql) => addGraphqlRoute(graphql, platform, schema));
  addConsoleRoutes(scope, platform);
  await scope.register(registration(platform));
  measureOutbox(platform);
  platform.directory.startUpkeep();
  return issuersOf(platform);
};
