export {
  eventOfDelivery,
  findDelivery,
  requeueDelivery,
  searchDeliveries,
  type Delivery,
} from './delivery/delivery-log.ts';
export { queueWebhooks, webhookBacklogs } from './delivery/fan-out.ts';
export * from './delivery/logout-notices.ts';
export * from './delivery/queue.ts';
export { signatureHeaders } from './delivery/signature.ts';
export { deliveryBacklog, troubledWebhooks, type TroubledWebhook } from './delivery/troubles.ts';
export * from './delivery/webhooks.ts';
export { entryOf, type Entry } from './indexing/entry.ts';
export { createIndexWriter } from './indexing/index-writer.ts';
export { catchUp, forgetOffsets, indexedOffsets } from './indexing/progress.ts';
export { dropExpired, eraseDeleted, oldestKeptMs } from './retention.ts';
export { lastPeriods } from './rollups/periods.ts';
export * from './rollups/reading.ts';
export { feedEnd, readFeed } from './search/feed.ts';
export { BULK_TYPES, typesMatching, type Filter } from './search/filter.ts';
export { countGrantsUnder, searchGrants, type ListedGrant } from './search/grants.ts';
export type { IndexedEvent, Place } from './search/indexed-event.ts';
export { oldestRevocations } from './search/revocations.ts';
export { searchEvents } from './search/search.ts';
export * from './search/sign-ins.ts';
export { bulkRevocationsOf, eventsOfTokens } from './search/story.ts';
