import type { TroubledWebhook } from '@grantlog/audit';
import type { Concerns, TenantRecord } from '@grantlog/directory';

const NEARLY = 0.9;

/** The most urgent first. */
export const KINDS = {
  WEBHOOK_FAILING: 'A webhook has a delivery that waits for a retry, or gave up on its latest.',
  MAIL_FAILING: 'The latest attempt to send mail, within the last day, failed.',
  MAIL_SERVER_MISSING: 'Sign-up, password reset or verification is on, with no way to send mail.',
  QUOTA_NEARLY_USED: '90% or more of a quota is used. The subject is the name of the quota.',
  API_KEY_EXPIRING: 'An API key expires within 14 days.',
  CLIENT_SECRET_OVERLAPPING: "A client's previous secret still works, and will expire.",
  WEBHOOK_DISABLED: 'A webhook is disabled.',
  DOMAIN_UNVERIFIED: 'A domain has not been verified.',
  NO_NAMED_ADMIN: 'No enabled user has the admin role in the console.',
};

export interface AttentionItem {
  kind: keyof typeof KINDS;
  message: string;
  subjectId?: string;
  dueAt?: Date;
}

export interface Situation extends Concerns {
  tenant: Pick<TenantRecord, 'signIn' | 'quotas' | 'userCount'>;
  webhooks: TroubledWebhook[];
  canSendMail: boolean;
}

function* mailItems({ tenant, canSendMail, mailError }: Situation): Generator<AttentionItem> {
  if (canSendMail) {
    if (mailError) yield { kind: 'MAIL_FAILING', message: `Mail is not being sent: ${mailError}` };
    return;
  }
  const { signUp, passwordReset, requireVerifiedEmail } = tenant.signIn;
  const needs = [
    signUp && 'sign-up',
    passwordReset && 'password reset',
    requireVerifiedEmail && 'e-mail verification',
  ].filter((need) => need !== false);
  if (needs.length === 0) return;
  const message = `No mail server is set, so ${new Intl.ListFormat('en').format(needs)} cannot work.`;
  yield { kind: 'MAIL_SERVER_MISSING', message };
}

function* quotaItems({ tenant, clients, apis, apiKeys }: Situation): Generator<AttentionItem> {
  const uses = [
    ['maxUsers', tenant.userCount, 'users'],
    ['maxClients', clients, 'clients'],
    ['maxApis', apis, 'APIs'],
    ['maxApiKeys', apiKeys, 'API keys'],
  ] as const;
  for (const [subjectId, used, what] of uses) {
    const quota = tenant.quotas[subjectId];
    if (used === 0 || used < quota * NEARLY) continue;
    const message = `${used.toLocaleString('en')} of ${quota.toLocaleString('en')} ${what} are used. The operator can raise the quota.`;
    yield { kind: 'QUOTA_NEARLY_USED', message, subjectId };
  }
}

function* itemsOf(situation: Situation): Generator<AttentionItem> {
  yield* mailItems(situation);
  yield* quotaItems(situation);
  for (const { id: subjectId, url, enabled } of situation.webhooks) {
    // The rest of a webhook's URL can hold a secret.
    const webhook = `The webhook to ${URL.parse(url)?.host ?? subjectId}`;
    yield enabled
      ? { kind: 'WEBHOOK_FAILING', message: `${webhook} is failing.`, subjectId }
      : { kind: 'WEBHOOK_DISABLED', message: `${webhook} is disabled.`, subjectId };
  }
  for (const { id, name, expiresAt } of situation.expiringKeys) {
    const message = `The API key “${name ?? id}” is about to expire.`;
    yield { kind: 'API_KEY_EXPIRING', message, subjectId: id, dueAt: new Date(expiresAt) };
  }
  for (const { id, name, expiresAt } of situation.overlappingSecrets) {
    const message = `The previous secret of “${name ?? id}” will stop working.`;
    yield { kind: 'CLIENT_SECRET_OVERLAPPING', message, subjectId: id, dueAt: new Date(expiresAt) };
  }
  for (const name of situation.unverifiedDomains) {
    yield { kind: 'DOMAIN_UNVERIFIED', message: `${name} is not verified.`, subjectId: name };
  }
  if (!situation.hasAdmin) {
    const message = 'There is no named admin, so the audit trail shows keys and not people.';
    yield { kind: 'NO_NAMED_ADMIN', message };
  }
}

export function attentionItems(situation: Situation): AttentionItem[] {
  const rank = ({ kind }: AttentionItem): number => Object.keys(KINDS).indexOf(kind);
  return [...itemsOf(situation)].sort((one, other) => rank(one) - rank(other));
}
