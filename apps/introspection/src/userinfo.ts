import type { AccessToken } from '@grantlog/events';
import { Refusal } from '@grantlog/grants';
import { opensUserinfo, userinfoOf } from '@grantlog/grants/token';
import { activeAccessToken } from '@grantlog/issuer';
import { provenKey } from '@grantlog/issuer/clients';
import { NO_TOKEN, type Call, type Endpoint } from '@grantlog/issuer/http';
import { digest } from '@grantlog/keys';

const AUTHORIZATION = /^(bearer|dpop)(?: +(.*))?$/i;

const invalidToken = (description: string): Refusal => new Refusal('invalid_token', description);

/** From the header or the form, but not both (RFC 6750 §2). */
function presentedIn({ request, parameters }: Call): { value: string; isDpop: boolean } {
  const [, scheme, inHeader] = AUTHORIZATION.exec(request.headers.authorization ?? '') ?? [];
  const inForm = parameters.get('access_token');
  if (inHeader !== undefined && inForm !== undefined) {
    throw new Refusal('invalid_request', 'The request has more than one access token');
  }
  const value = inHeader ?? inForm;
  if (value === undefined) throw new Refusal(NO_TOKEN, 'The request has no access token');
  return { value, isDpop: inHeader !== undefined && scheme?.toLowerCase() === 'dpop' };
}

async function tokenOf(call: Call): Promise<AccessToken> {
  const { value, isDpop } = presentedIn(call);
  const token = await activeAccessToken(call.issuer, digest(value));
  if (!token) throw invalidToken('The access token is unknown, expired or revoked');
  call.client = await call.issuer.client(token.clientId);

  // RFC 9449 §7.2: a bound token is never taken as a bearer token.
  if (isDpop !== (token.thumbprint !== undefined)) {
    throw invalidToken(`The access token goes with the ${isDpop ? 'Bearer' : 'DPoP'} scheme`);
  }
  if (!isDpop) return token;
  const thumbprint = await provenKey(call, '/userinfo', value);
  if (thumbprint === undefined)
    throw new Refusal('invalid_dpop_proof', 'The DPoP proof is missing');
  if (thumbprint !== token.thumbprint) throw invalidToken('The token is bound to another key');
  return token;
}

/** Core §5.3. */
export const userinfo: Endpoint = {
  paths: ['/t/:slug/userinfo'],
  methods: ['GET', 'POST'],
  protection: 'token',
  async answer(call) {
    const { users, tenant } = call.issuer;
    const token = await tokenOf(call);
    const { userId } = token;
    if (userId === undefined) throw invalidToken('The access token was not issued for a user');
    if (!opensUserinfo(token)) {
      throw new Refusal('insufficient_scope', 'The access token needs the openid scope');
    }
    const holder = await users.user(userId);
    if (!holder) throw invalidToken('The access token was revoked');
    return userinfoOf(tenant, call.client, token, holder);
  },
};
