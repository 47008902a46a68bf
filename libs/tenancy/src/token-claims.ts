// What a verifier acts on, in an access token or in the answer to an introspection.
const TOKEN_CLAIMS = new Set(
  `iss sub aud exp nbf iat jti auth_time nonce acr amr azp at_hash c_hash s_hash sid cnf act may_act
   scope scp client_id active token_type username events sub_jwk _claim_names _claim_sources
   groups roles`.split(/\s+/),
);

/** Whether only the server may put a claim of this name in an access token. */
export const isTokenClaim = (name: string): boolean => TOKEN_CLAIMS.has(name);
