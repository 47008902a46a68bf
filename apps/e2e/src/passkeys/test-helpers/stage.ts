import { giveDomain, moveIssuer, server } from '../../harness/index.ts';
import { createStage } from '../../pages/test-helpers/stage.ts';

/** Browsers refuse passkeys on the server's IP address, so the tenant gets a name under .localhost. */
export async function moveToDomain(stage, wanted) {
  const { name } = await giveDomain(server, stage.tenant, wanted);
  Object.assign(stage.tenant, await moveIssuer({ ...stage.tenant }, name));
  return Object.assign(stage, { host: name, issuer: stage.tenant.issuer });
}

export async function createPasskeyStage(host) {
  const stage = await moveToDomain(await createStage({ name: 'Acme' }), host);
  return Object.assign(stage, {
    client: await stage.newClient({ firstParty: true }),
    setPolicy: (signIn) => stage.mutate('updateTenant', { signIn }),

    async factorsOf({ id }) {
      const query = `query ($id: ID!) { user(id: $id) { factors { id name host backedUp } } }`;
      return (await stage.tenant.graphql(query, { id })).data.user.factors;
    },
  });
}
