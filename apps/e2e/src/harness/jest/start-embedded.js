import { share } from './servers.js';

export default () =>
  share('embedded', async (env) => (await import('../embedded.ts')).startEmbedded(env));
