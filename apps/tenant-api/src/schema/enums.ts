import { DEVICE_CODE, TOKEN_EXCHANGE } from '@grantlog/tenancy';
import { builder } from '../graphql/builder.ts';

export const ClientType = builder.enumType('ClientType', {
  description: 'Whether a client can keep a secret (RFC 6749 §2.1).',
  values: {
    CONFIDENTIAL: { value: 'confidential', description: 'A server, which authenticates.' },
    PUBLIC: { value: 'public', description: 'A browser, mobile or command-line app.' },
  } as const,
});

export const ClientSource = builder.enumType('ClientSource', {
  description: 'Who made a client.',
  values: {
    TENANT: { value: 'tenant', description: 'The tenant, through this API.' },
    REGISTRATION: { value: 'registration', description: 'The client itself (RFC 7591).' },
  } as const,
});

export const ClientProfile = builder.enumType('ClientProfile', {
  description: 'A set of rules that a client must follow, besides its other settings.',
  values: {
    DEFAULT: { value: 'default', description: 'No further rules.' },
    FAPI2: { value: 'fapi2', description: 'The FAPI 2.0 Security Profile.' },
  } as const,
});

export const AccessTokenType = builder.enumType('AccessTokenType', {
  description: 'The `typ` header of a JWT access token.',
  values: {
    AT_JWT: { value: 'at+jwt', description: '`at+jwt`, as RFC 9068 requires.' },
    JWT: { value: 'jwt', description: '`JWT`, for an API that accepts no other.' },
  } as const,
});

export const GrantType = builder.enumType('GrantType', {
  description: 'A way to get tokens.',
  values: {
    AUTHORIZATION_CODE: { value: 'authorization_code', description: 'Sign-in through a browser.' },
    REFRESH_TOKEN: { value: 'refresh_token', description: "Renewal of a user's grant." },
    CLIENT_CREDENTIALS: { value: 'client_credentials', description: 'The client acts for itself.' },
    IMPLICIT: { value: 'implicit', description: 'Legacy: RFC 9700 advises against it.' },
    PASSWORD: { value: 'password', description: 'Legacy: RFC 9700 forbids it.' },
    DEVICE_CODE: { value: DEVICE_CODE, description: 'Sign-in on another device (RFC 8628).' },
    TOKEN_EXCHANGE: { value: TOKEN_EXCHANGE, description: 'One token for another (RFC 8693).' },
  } as const,
});

export const AccessTokenFormat = builder.enumType('AccessTokenFormat', {
  description: 'The form of an access token.',
  values: {
    JWT: { value: 'jwt', description: 'Signed, so that an API can check it offline (RFC 9068).' },
    OPAQUE: { value: 'opaque', description: 'Random, and checked by introspection.' },
    TENANT_DEFAULT: { value: 'default', description: 'No format of its own.' },
  } as const,
});

/** The directory spells "no value of its own" as null. */
export function formatPatch<Format>(format: Format | 'default'): Format | null {
  return format === 'default' ? null : format;
}

const keyAlgorithms = {
  ES256: { value: 'ES256', description: 'ECDSA on P-256.' },
  RS256: { value: 'RS256', description: 'RSA with PKCS #1 v1.5 padding.' },
  PS256: { value: 'PS256', description: 'RSA with PSS padding.' },
  EdDSA: { value: 'EdDSA', description: 'Ed25519.' },
} as const;

export const KeyAlgorithm = builder.enumType('KeyAlgorithm', {
  description: "The algorithm of a key in the tenant's JWKS.",
  values: keyAlgorithms,
});

export const SigningAlgorithm = builder.enumType('SigningAlgorithm', {
  description: 'How tokens are signed. The first use of an algorithm makes its key.',
  values: {
    ...keyAlgorithms,
    HS256: { value: 'HS256', description: "HMAC under one confidential client's signing secret." },
  } as const,
});

export const AddressLogging = builder.enumType('AddressLogging', {
  description: "How much of a caller's IP address goes into events.",
  values: {
    FULL: { value: 'full', description: 'All of it.' },
    TRUNCATED: { value: 'truncated', description: 'Its /24, or its /48 for IPv6.' },
    OFF: { value: 'off', description: 'None of it.' },
  } as const,
});

export const RegistrationMode = builder.enumType('RegistrationMode', {
  description: 'Who may register a client at the registration endpoint (RFC 7591).',
  values: {
    OFF: { value: 'off', description: 'No one.' },
    TOKEN: { value: 'token', description: 'Whoever has an initial access token.' },
    OPEN: { value: 'open', description: 'Anyone.' },
  } as const,
});

export const ApiKeyRole = builder.enumType('ApiKeyRole', {
  description: 'What an API key or a named admin may do in their tenant.',
  values: {
    ADMIN: { value: 'admin', description: 'Everything.' },
    READ_ONLY: { value: 'read_only', description: 'Read everything and change nothing.' },
    AUDIT_ONLY: { value: 'audit_only', description: 'Read the audit trail and nothing else.' },
  } as const,
});
