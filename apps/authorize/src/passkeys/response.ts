import { z } from 'zod';

const MAX_RESPONSE_LENGTH = 16_384;

const bytes = z.base64url().min(1);
// WebAuthn §7.1 allows an id of 1023 bytes.
const credential = z.object({ id: bytes.max(1364), type: z.literal('public-key') });

const assertion = credential.extend({
  response: z.object({
    clientDataJSON: bytes,
    authenticatorData: bytes,
    signature: bytes,
    // Some browsers send an empty one for a credential that is not discoverable.
    userHandle: z
      .base64url()
      .nullish()
      .transform((handle) => handle || undefined),
  }),
});

const attestation = credential.extend({
  response: z.object({
    clientDataJSON: bytes,
    attestationObject: bytes,
    transports: z.array(z.string()).default([]),
  }),
});

// No page of ours may be framed, so an answer from within a frame is not from one of them.
const clientData = z.object({
  challenge: bytes,
  crossOrigin: z.literal(false).optional(),
  topOrigin: z.never().optional(),
});

export type Assertion = z.infer<typeof assertion> & { challenge: string };
export type Attestation = z.infer<typeof attestation> & { challenge: string };

function parseJson<Value>(text: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

function parse<Value extends { response: { clientDataJSON: string } }>(
  text: string,
  schema: z.ZodType<Value>,
): (Value & { challenge: string }) | undefined {
  const parsed = text.length <= MAX_RESPONSE_LENGTH ? parseJson(text, schema) : undefined;
  if (!parsed) return undefined;
  const json = Buffer.from(parsed.response.clientDataJSON, 'base64url').toString();
  const challenge = parseJson(json, clientData)?.challenge;
  return challenge === undefined ? undefined : { ...parsed, challenge };
}

/** The JSON of what `navigator.credentials.get` gave. Nothing in it has been verified. */
export const parseAssertion = (text: string): Assertion | undefined => parse(text, assertion);

/** The same, for `navigator.credentials.create`. */
export const parseAttestation = (text: string): Attestation | undefined => parse(text, attestation);
