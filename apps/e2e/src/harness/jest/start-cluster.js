import { share } from './servers.js';

export default () =>
  share('cluster', async (env) => (await import('../cluster.ts')).startTestCluster(env));
