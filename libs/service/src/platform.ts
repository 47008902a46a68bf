import type { Database } from '@grantlog/database';
import type { Directory } from '@grantlog/directory';
import type { EventLog } from '@grantlog/event-log';
import type { Cipher } from '@grantlog/keys';
import type { Outbound } from '@grantlog/outbound';
import type { Logger, Task } from '@grantlog/runtime';
import type { StateStore } from '@grantlog/token-state';
import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import type { DomainTable } from './domain-table.ts';
import type { Settings } from './settings/schema.ts';
import type { Tracer } from './tracing/tracer.ts';

/** What an app is given. It is the same in the embedded mode and in a cluster. */
export interface Platform {
  settings: Settings;
  logger: Logger;
  /** Served at /metrics. No label may grow with the number of tenants. */
  metrics: Registry;
  /** Set only while tracing is on. */
  tracer: Tracer | undefined;
  /** Aborted when the process begins to stop. A stream that never ends by itself ends then. */
  stopping: AbortSignal;
  log: EventLog;
  state: StateStore;
  database: Database;
  directory: Directory;
  domains: DomainTable;
  /** Under the master key. */
  cipher: Cipher;
  outbound: Outbound;
}

/** Adds an app's routes to a Fastify scope of its own, and starts its background work. */
export type App = (scope: FastifyInstance, platform: Platform) => Promise<Task>;
