import { z } from 'zod';
import { define } from './definition.ts';

const webhookId = z.string().describe('The id of the webhook.');

export const webhookEvents = {
  'grantlog.webhook.created.v1': define(['tenants'], 'A webhook was created.', { webhookId }),
  'grantlog.webhook.updated.v1': define(['tenants'], 'A webhook changed.', {
    webhookId,
    changed: z.array(z.string()).describe('The names of the fields that changed.'),
  }),
  'grantlog.webhook.rotated.v1': define(['tenants'], "A webhook's secret was replaced.", {
    webhookId,
    overlapSeconds: z.int().describe('How long the secret before it still signs.'),
  }),
  'grantlog.webhook.tested.v1': define(['tenants'], 'A test of a webhook was asked for.', {
    webhookId,
    deliveryId: z.string().describe('The delivery that takes this event to that webhook.'),
  }),
  'grantlog.webhook.deleted.v1': define(['tenants'], 'A webhook was deleted.', { webhookId }),
  'grantlog.delivery.requeued.v1': define(['tenants'], 'A delivery was queued once more.', {
    deliveryId: z.string().describe('The delivery, as in the delivery log.'),
  }),
};
