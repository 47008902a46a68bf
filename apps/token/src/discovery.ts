import { ACR_LEVELS, RESPONSE_MODES, RESPONSE_TYPES } from '@grantlog/grants/authorization';
import { IDENTITY_SCOPES, LIST_SCOPES, STANDARD_CLAIMS } from '@grantlog/grants/token';
import { ASSERTION_ALGORITHMS, AUTH_METHODS } from '@grantlog/issuer/clients';
import type { Endpoint } from '@grantlog/issuer/http';
import { KEY_ALGORITHMS } from '@grantlog/keys';
import { DPOP_ALGORITHMS } from '@grantlog/resource-server/dpop';
import { canSendMail, GRANT_TYPES, type Tenant } from '@grantlog/tenancy';

const CLAIMS = [
  ...['iss', 'sub', 'aud', 'iat', 'exp', 'auth_time', 'acr', 'amr', 'sid', 'nonce'],
  ...STANDARD_CLAIMS,
  ...LIST_SCOPES,
];

function scopesOf({ scopes, apis, registration }: Tenant): string[] {
  const described = scopes.map(({ name }) => name);
  const ofApis = apis.flatMap((api) => api.scopes);
  return [...new Set([...IDENTITY_SCOPES, ...described, ...ofApis, ...registration.scopes])];
}

/** RFC 8414 §2 and Discovery §3, in one document. */
function metadataOf(issuer: string, tenant: Tenant): object {
  const { mode, metadataDocuments } = tenant.registration;
  const create = tenant.signIn.signUp && canSendMail(tenant) ? ['create'] : [];
  return {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    jwks_uri: `${issuer}/jwks`,
    userinfo_endpoint: `${issuer}/userinfo`,
    introspection_endpoint: `${issuer}/introspect`,
    revocation_endpoint: `${issuer}/revoke`,
    end_session_endpoint: `${issuer}/logout`,
    device_authorization_endpoint: `${issuer}/device_authorization`,
    pushed_authorization_request_endpoint: `${issuer}/par`,
    registration_endpoint: mode === 'off' ? undefined : `${issuer}/register`,
    client_id_metadata_document_supported: metadataDocuments || undefined,

    scopes_supported: scopesOf(tenant),
    claims_supported: CLAIMS,
    acr_values_supported: ACR_LEVELS,
    grant_types_supported: GRANT_TYPES,
    response_types_supported: RESPONSE_TYPES,
    response_modes_supported: RESPONSE_MODES,
    prompt_values_supported: ['none', 'login', 'consent', 'select_account', ...create],
    ui_locales_supported: ['en', 'zh-CN'],
    subject_types_supported: ['public'],
    // plain is left out: it works only for a client that was set up for it.
    code_challenge_methods_supported: ['S256'],
    id_token_signing_alg_values_supported: [...KEY_ALGORITHMS, 'HS256'],
    dpop_signing_alg_values_supported: DPOP_ALGORITHMS,

    token_endpoint_auth_methods_supported: [...AUTH_METHODS, 'none'],
    token_endpoint_auth_signing_alg_values_supported: ASSERTION_ALGORITHMS,
    revocation_endpoint_auth_methods_supported: [...AUTH_METHODS, 'none'],
    revocation_endpoint_auth_signing_alg_values_supported: ASSERTION_ALGORITHMS,
    introspection_endpoint_auth_methods_supported: AUTH_METHODS,
    introspection_endpoint_auth_signing_alg_values_supported: ASSERTION_ALGORITHMS,

    authorization_response_iss_parameter_supported: true,
    backchannel_logout_supported: true,
    backchannel_logout_session_supported: true,
    claims_parameter_supported: true,
    request_parameter_supported: false,
    // This is about request objects. A request_uri from /par works regardless (RFC 9126 §5).
    request_uri_parameter_supported: false,
  };
}

/** Clients put the well-known part before the issuer's path or after it (RFC 8414 §3.1, §5). */
export const discovery: Endpoint = {
  paths: ['openid-configuration', 'oauth-authorization-server'].flatMap((name) => [
    `/t/:slug/.well-known/${name}`,
    `/.well-known/${name}/t/:slug`,
  ]),
  methods: ['GET'],
  protection: 'none',
  answer({ issuer, reply }) {
    void reply.header('cache-control', 'public, max-age=60');
    return metadataOf(issuer.url, issuer.tenant);
  },
};
