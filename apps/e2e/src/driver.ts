// The parts of the harness that work outside Jest, for the benchmark.
export { spawnCli } from './harness/cli.ts';
export { startEmbedded } from './harness/embedded.ts';
export { postGraphql, type Credentials } from './harness/requests.ts';
export { createTenantOn, type TestTenant } from './harness/tenant.ts';
