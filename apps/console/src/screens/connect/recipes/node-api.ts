import { js } from './quoting.ts';
import { install, listenerOf, run, type Recipe } from './recipe.ts';

export const fastifyApi: Recipe = {
  id: 'fastify',
  label: 'Fastify API',
  outcome: ({ audience }) =>
    `A request with no token gets 401. A client gets a token for this API by sending resource=${audience}.`,
  steps(values) {
    const { host, port } = listenerOf(values.audience);
    const code = `import { grantlog } from '@grantlog/resource-server/fastify';
import Fastify from 'fastify';

const app = Fastify();
await app.register(grantlog, {
  issuer: ${js(values.issuer)},
  audience: ${js(values.audience)},
  // Without this, JWTs are checked offline, and a revocation is not noticed.
  introspection: { clientId: ${js(values.clientId)}, clientSecret: process.env.CLIENT_SECRET },
});

app.get('/', { preValidation: app.requireToken(${values.apiScopes.slice(0, 1).map(js).join()}) }, (request) => {
  return { caller: request.token.subject };
});

console.log('Listening at', await app.listen({ host: ${js(host)}, port: ${port} }));`;
    return [
      { title: "Pack the library, in a clone of Grantlog's repository", code: 'npm run package' },
      install('fastify path/to/grantlog-resource-server-*.tgz'),
      { title: 'app.mjs', code },
      run(values, 'node app.mjs'),
    ];
  },
};
