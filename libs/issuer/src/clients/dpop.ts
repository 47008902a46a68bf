import { Refusal } from '@grantlog/grants';
import { derive, digest } from '@grantlog/keys';
import {
  InvalidProofError,
  PROOF_AGE_SECONDS,
  PROOF_LEAD_SECONDS,
  verifyDpopProof,
} from '@grantlog/resource-server/dpop';
import type { Proof } from '@grantlog/resource-server/dpop';
import { CLOCK_SLACK_SECONDS } from '@grantlog/runtime';
import { FAPI2_ALGORITHM_NAMES, isFapi2Algorithm } from '@grantlog/tenancy';
import { decodeProtectedHeader } from 'jose';
import type { Call } from '../http/endpoint.ts';
import type { Issuer } from '../issuer.ts';
import { unusedSinceMs } from './replay.ts';

const NONCE_SECONDS = 120;
const KEEP_SECONDS = PROOF_AGE_SECONDS + PROOF_LEAD_SECONDS + CLOCK_SLACK_SECONDS;

/** Any replica can check it. It changes when token state, with its memory of proofs, is lost. */
function nonceOf({ tenant, now }: Issuer, sinceMs: number, turns = 0): string {
  const period = Math.floor(now / NONCE_SECONDS) + turns;
  return derive(tenant.secret, 'DPoP nonce', `${sinceMs} ${period}`);
}

/** RFC 9449 §8 and §11.1. */
async function spend({ issuer, client, reply }: Call, proof: Proof): Promise<void> {
  const hash = digest(JSON.stringify(['proof', proof.thumbprint, proof.jti]));
  const sinceMs = await unusedSinceMs(issuer, hash, KEEP_SECONDS);
  if (sinceMs === undefined)
    throw new Refusal('invalid_dpop_proof', 'The DPoP proof was used before');

  const mayBeForgotten = (proof.issuedAt - PROOF_LEAD_SECONDS) * 1000 < sinceMs;
  if (!client?.requireDpopNonce && !mayBeForgotten) return;
  void reply.header('dpop-nonce', nonceOf(issuer, sinceMs));
  if ([0, -1, 1].some((turns) => proof.nonce === nonceOf(issuer, sinceMs, turns))) return;
  throw new Refusal('use_dpop_nonce', 'Sign a new proof with the nonce in the DPoP-Nonce header');
}

/** FAPI 2.0 §5.4.1, for a proof that has been verified. */
function checkAlgorithm({ client }: Call, proof: string): void {
  if (client?.profile !== 'fapi2' || isFapi2Algorithm(decodeProtectedHeader(proof).alg)) return;
  const description = `The DPoP proof must be signed with ${FAPI2_ALGORITHM_NAMES}`;
  throw new Refusal('invalid_dpop_proof', description);
}

/** The thumbprint of the key behind the request's DPoP proof, if any. Throws for a bad proof. */
export async function provenKey(
  call: Call,
  path: string,
  accessToken?: string,
): Promise<string | undefined> {
  const { issuer, request } = call;
  if (request.headers.dpop === undefined) return undefined;
  const context = { method: request.method, url: issuer.url + path, accessToken, now: issuer.now };
  const proof = await verifyDpopProof(String(request.headers.dpop), context).catch(
    (error: unknown) => {
      throw error instanceof InvalidProofError
        ? new Refusal('invalid_dpop_proof', error.message)
        : error;
    },
  );
  checkAlgorithm(call, String(request.headers.dpop));
  await spend(call, proof);
  return proof.thumbprint;
}
