import { Parameters } from '@grantlog/grants';
import { readAuthorizationRequest, understoodEntries } from '@grantlog/grants/authorization';
import { audienceAsResource, pushedParameters, pushRequest } from '@grantlog/grants/token';
import { provenKey } from '@grantlog/issuer/clients';
import type { Endpoint } from '@grantlog/issuer/http';
import { admitClient } from './admission.ts';

/** RFC 9126 §2. */
export const par: Endpoint = {
  paths: ['/t/:slug/par'],
  methods: ['POST'],
  protection: 'client',
  async answer(call) {
    const { issuer, parameters, reply } = call;
    const client = await admitClient(call, '/par');
    const form = audienceAsResource(issuer.tenant, parameters);
    const pushed = pushedParameters(form, client.id, await provenKey(call, '/par'));
    readAuthorizationRequest(issuer.tenant, client, pushed);

    const kept = new Parameters(understoodEntries(pushed));
    const { draft, response } = pushRequest(issuer, client, kept);
    await issuer.record(draft, { type: 'client', id: client.id });
    void reply.code(201);
    return response;
  },
};
