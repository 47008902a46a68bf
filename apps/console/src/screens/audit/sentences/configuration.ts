import { formatDuration } from '../../../display/durations.ts';
import { changes, say, type Phrase, type Sentences, type Subject } from './phrase.ts';

const REVOKED = ', and its tokens were revoked';

function overlap({ number }: Subject): string {
  const seconds = number('overlapSeconds');
  return seconds ? `, with an overlap of ${formatDuration(seconds)}` : ', with no overlap';
}

const key = (e: Subject): Phrase =>
  say`The ${e.text('algorithm')} signing key ${e.one('code', 'keyId')}`;
const domain = (e: Subject): Phrase => say`The domain ${e.one('code', 'domain')}`;
const issuerAt = (e: Subject, path: string): Phrase[number] =>
  e.one('code', path) ?? "the tenant's URL on this server";

export const CONFIGURATION_SENTENCES: Sentences = {
  'tenant.created': (e) => say`The tenant ${e.one('code', 'slug')} was created`,
  'tenant.updated': (e) => say`The tenant's settings were changed${changes(e)}`,
  'tenant.suspended': () => say`The tenant was suspended${REVOKED}`,
  'tenant.resumed': () => say`The tenant was resumed`,
  'tenant.revoked': (e) =>
    say`All tokens and sessions of the tenant were revoked${e.text('reason') === 'log_gap' ? ', because the event log had lost records' : ''}`,
  'tenant.rotated': () => say`The tenant's internal secret was replaced`,
  'tenant.deleted': () => say`The tenant and its data were erased`,

  'client.created': (e) =>
    say`The client ${e.client} ${e.has('initialTokenId') ? 'registered itself with an initial access token' : 'was created'}`,
  'client.updated': (e) => say`The client ${e.client} was changed${changes(e)}`,
  'client.rotated': (e) => say`The secret of ${e.client} was replaced${overlap(e)}`,
  'client.disabled': (e) => say`The client ${e.client} was disabled${REVOKED}`,
  'client.enabled': (e) => say`The client ${e.client} was enabled`,
  'client.revoked': (e) => say`All tokens of ${e.client} were revoked`,
  'client.deleted': (e) =>
    say`The client ${e.one('code', 'clientId')} was deleted${e.text('reason') === 'unused' ? ', because nobody used it in time' : REVOKED}`,
  'initialtoken.created': (e) =>
    say`The initial access token ${e.one('code', 'initialTokenId')} was created`,
  'initialtoken.revoked': (e) =>
    say`The initial access token ${e.one('code', 'initialTokenId')} was revoked`,

  'api.created': (e) => say`The API ${e.one('api', 'resource')} was created`,
  'api.updated': (e) => say`The API ${e.one('api', 'resource')} was changed${changes(e)}`,
  'api.deleted': (e) => say`The API ${e.one('code', 'resource')} was deleted`,

  'key.published': (e) => say`${key(e)} entered the JWKS`,
  'key.activated': (e) => say`${key(e)} began to sign`,
  'key.retired': (e) => say`${key(e)} stopped signing`,
  'key.removed': (e) => say`${key(e)} left the JWKS`,
  'key.revoked': (e) => say`${key(e)} was revoked, with the tokens that it signed`,

  'domain.added': (e) => say`${domain(e)} was added, and awaits its DNS record`,
  'domain.verified': (e) => say`${domain(e)} was verified`,
  'domain.removed': (e) => say`${domain(e)} was removed${REVOKED}`,
  'domain.released': (e) => say`${domain(e)} was released for other tenants to verify`,
  'issuer.moved': (e) =>
    say`Sign-in moved from ${issuerAt(e, 'previousDomain')} to ${issuerAt(e, 'domain')}`,

  'mail.tested': () => say`A test message was queued`,
  'mail.retried': () => say`A waiting message was queued to be sent at once`,

  'webhook.created': (e) => say`The webhook ${e.one('webhook', 'webhookId')} was created`,
  'webhook.updated': (e) =>
    say`The webhook ${e.one('webhook', 'webhookId')} was changed${changes(e)}`,
  'webhook.rotated': (e) =>
    say`The secret of the webhook ${e.one('webhook', 'webhookId')} was replaced${overlap(e)}`,
  'webhook.tested': (e) => say`The webhook ${e.one('webhook', 'webhookId')} was tested`,
  'webhook.deleted': (e) => say`The webhook ${e.one('code', 'webhookId')} was deleted`,
  'delivery.requeued': (e) => say`The delivery ${e.one('code', 'deliveryId')} was queued again`,
};
