export { catalogue, isEventType } from './catalogue.ts';
export type { EventData, EventType, GrantlogEvent } from './catalogue.ts';
export type {
  AccessToken,
  Ancestor,
  Delegation,
  Code,
  DeviceRequest,
  Epochs,
  Grant,
  RefreshToken,
  Session,
  Spend,
} from './credentials.ts';
export { proof, type Proof } from './credentials.ts';
export { origin, TOPICS, topicName, type Actor, type Origin, type Topic } from './definition.ts';
export { createEvent, envelope, InvalidEventError, parseEvent, skimEvent } from './envelope.ts';
export type { Draft, Stamp } from './envelope.ts';
export { keyOf, subjectsOf, topicOf, type Subjects } from './routing.ts';
export { expandTypePattern } from './type-pattern.ts';
