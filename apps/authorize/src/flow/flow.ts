import { createCipher, digest, randomSecret, DecryptionError } from '@grantlog/keys';
import { previousSecretsOf } from '@grantlog/tenancy';
import { z } from 'zod';
import { pageUrl, EarlyAnswer, type Visit } from '../browser/visit.ts';
import { wordsFor } from '../language/choice.ts';
import { problemPage } from '../views/notices.ts';

export const FLOW_SECONDS = 1800;
const FLOW_CONTEXT = 'page flow v1';

const authorizationPurpose = z.object({
  kind: z.literal('authorization'),
  /** Checked again at each step, since the client can change meanwhile. */
  parameters: z.array(z.tuple([z.string(), z.string()])),
  /** Of the client that the first page named. */
  clientEpoch: z.number().optional(),
  pushed: z
    .object({
      hash: z.string(),
      fapi2: z.boolean().optional(),
      expiresAt: z.number(),
      epochs: z.object({ tenant: z.number(), client: z.number() }).optional(),
    })
    .optional(),
});
export type AuthorizationPurpose = z.infer<typeof authorizationPurpose>;

const flowPurpose = z.discriminatedUnion('kind', [
  authorizationPurpose,
  z.object({ kind: z.literal('device'), userCode: z.string(), deviceHash: z.string() }),
  z.object({ kind: z.literal('code entry') }),
  z.object({ kind: z.literal('account') }),
]);
type FlowPurpose = z.infer<typeof flowPurpose>;

const sentFlow = z.object({
  id: z.string(),
  expiresAt: z.number(),
  language: z.string(),
  /** The hash of the cookie of the browser that holds it. Absent until it is first encrypted. */
  binding: z.string().optional(),
  /** The purpose. Replicas of earlier releases read it under this name. */
  errand: flowPurpose,
  /** The account whose sign-in was good enough, and hashes of what it was shown. */
  shown: z
    .object({ userId: z.string(), terms: z.string(), permissions: z.string().optional() })
    .optional(),
});

const flowSchema = sentFlow.transform(({ errand, ...rest }) => ({ ...rest, purpose: errand }));

/** One way through the pages. It travels encrypted in their forms, so no replica holds any of it. */
export type Flow = z.infer<typeof flowSchema>;

export function startFlow({ issuer, words }: Visit, purpose: FlowPurpose): Flow {
  const expiresAt = issuer.now + FLOW_SECONDS;
  return { id: randomSecret('nonce'), expiresAt, language: words.tag, purpose };
}

export function encryptFlow({ issuer, cookies }: Visit, { purpose, ...rest }: Flow): string {
  const bound: z.infer<typeof sentFlow> = {
    ...rest,
    errand: purpose,
    binding: digest(cookies.bind()),
  };
  return createCipher(issuer.tenant.secret).encrypt(FLOW_CONTEXT, JSON.stringify(bound));
}

function restartUrl(visit: Visit, { purpose }: Flow): string | undefined {
  if (purpose.kind === 'account') return `${visit.base}/account`;
  if (purpose.kind !== 'authorization') return `${visit.base}/device`;
  // Only its client can push a request again.
  return purpose.pushed ? undefined : pageUrl(visit, '/authorize', purpose.parameters);
}

export function flowError(
  visit: Visit,
  flow: Flow,
  problem: 'expired' | 'answered' | 'foreign',
): EarlyAnswer {
  const restart = restartUrl(visit, flow);
  return new EarlyAnswer(problemPage(visit.words, problem, { restart }));
}

function decrypt({ parameters }: Visit, secret: Uint8Array): Flow | undefined {
  try {
    const json = createCipher(secret).decrypt(FLOW_CONTEXT, parameters.get('flow') ?? '');
    return flowSchema.safeParse(JSON.parse(json.toString())).data;
  } catch (error) {
    if (error instanceof DecryptionError) return undefined;
    throw error;
  }
}

/** Whoever stole a replaced secret could forge a flow under it, so that one only starts again. */
function outdatedFlow(visit: Visit): Flow | undefined {
  const { tenant, now } = visit.issuer;
  const flows = previousSecretsOf(tenant, now).flatMap((secret) => decrypt(visit, secret) ?? []);
  return flows[0] && { ...flows[0], expiresAt: 0 };
}

/** The flow in a form, if this tenant encrypted it for this browser (RFC 6749 §10.12). */
export function readFlow(visit: Visit): Flow {
  const flow = decrypt(visit, visit.issuer.tenant.secret) ?? outdatedFlow(visit);
  if (!flow) throw new EarlyAnswer(problemPage(visit.words, 'foreign'));
  visit.words = wordsFor(flow.language);
  if (flow.expiresAt <= visit.issuer.now) throw flowError(visit, flow, 'expired');
  if (!visit.cookies.bindings.some((cookie) => digest(cookie) === flow.binding)) {
    throw flowError(visit, flow, 'foreign');
  }
  return flow;
}
