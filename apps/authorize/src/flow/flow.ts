import { createCipher, digest, randomSecret } from '@grantlog/keys';
import { previousSecretsOf } from '@grantlog/tenancy';
import { z } from 'zod';
import { decryptJson } from '../browser/decrypt-json.ts';
import { pageUrl, EarlyAnswer, type Visit } from '../browser/visit.ts';
import { wordsFor } from '../language/choice.ts';
import { problemPage } from '../views/notices.ts';

export const FLOW_SECONDS = 1800;
export const CONSOLE_PATH = '/sign-in/console';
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
  z.object({ kind: z.literal('console'), challenge: z.string() }),
  z.object({
    kind: z.literal('account'),
    /** The page to end on, if it is not /account. */
    path: z.string().optional(),
    /** Whether that page needs a recent sign-in. */
    recent: z.boolean().optional(),
  }),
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
  /** Set once the flow is past its first page. It grants nothing without the browser's proofs. */
  progress: z
    .object({
      userId: z.string(),
      /** When that was. A proof that was young enough then stays so while the user reads a page. */
      since: z.number(),
      /** The kinds of proof that were given in this very flow. */
      proved: z.array(z.string()),
    })
    .optional(),
  /** The link that it last asked for, whose code it can take. */
  mailed: z.object({ purpose: z.string(), email: z.string() }).optional(),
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

/** The flow with no user, as its first page has it. */
export function fromTheStart(flow: Flow): Flow {
  return { ...flow, progress: undefined, shown: undefined };
}

export function encryptFlow({ issuer, cookies }: Visit, { purpose, ...rest }: Flow): string {
  const bound: z.infer<typeof sentFlow> = {
    ...rest,
    errand: purpose,
    binding: digest(cookies.bind()),
  };
  return createCipher(issuer.tenant.secret).encrypt(FLOW_CONTEXT, JSON.stringify(bound));
}

/** Where a flow ends that has no client. */
export function returnUrl({ base }: Visit, { purpose, language }: Flow): string {
  const path = (purpose.kind === 'account' ? purpose.path : undefined) ?? '/account';
  return `${base}${path}${path.includes('?') ? '&' : '?'}ui_locales=${language}`;
}

export function restartUrl(visit: Visit, { purpose }: Flow): string | undefined {
  if (purpose.kind === 'account') return visit.base + (purpose.path ?? '/account');
  if (purpose.kind === 'console') return visit.base + CONSOLE_PATH;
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

/** Whoever stole a replaced secret could forge a flow under it, so that one only starts again. */
export function decryptFlow({ issuer }: Visit, encrypted: string | undefined): Flow | undefined {
  const { tenant, now } = issuer;
  const under = (secret: Uint8Array): Flow | undefined =>
    decryptJson(secret, FLOW_CONTEXT, encrypted, flowSchema);
  const flow = under(tenant.secret);
  if (flow) return flow;
  const outdated = previousSecretsOf(tenant, now).map(under).find(Boolean);
  return outdated && { ...outdated, expiresAt: 0 };
}

export function isOfThisBrowser({ cookies }: Visit, { binding }: Flow): boolean {
  return cookies.bindings.some((cookie) => digest(cookie) === binding);
}

/** The flow in a form, if this tenant encrypted it for this browser (RFC 6749 §10.12). */
export function readFlow(visit: Visit): Flow {
  const flow = decryptFlow(visit, visit.parameters.get('flow'));
  if (!flow) throw new EarlyAnswer(problemPage(visit.words, 'foreign'));
  visit.words = wordsFor(flow.language);
  if (flow.expiresAt <= visit.issuer.now) throw flowError(visit, flow, 'expired');
  if (!isOfThisBrowser(visit, flow)) throw flowError(visit, flow, 'foreign');
  return flow;
}
