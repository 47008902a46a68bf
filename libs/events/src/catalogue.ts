import type { z } from 'zod';
import { accessEvents } from './access-events.ts';
import { consoleEvents } from './console-events.ts';
import { directoryEvents } from './directory-events.ts';
import { domainEvents } from './domain-events.ts';
import { factorEvents } from './factor-events.ts';
import { grantEvents } from './grant-events.ts';
import { linkEvents } from './link-events.ts';
import { mailEvents } from './mail-events.ts';
import { tokenEvents } from './token-events.ts';
import { webhookEvents } from './webhook-events.ts';

export const catalogue = {
  ...tokenEvents,
  ...grantEvents,
  ...directoryEvents,
  ...domainEvents,
  ...accessEvents,
  ...factorEvents,
  ...consoleEvents,
  ...linkEvents,
  ...mailEvents,
  ...webhookEvents,
};

export type EventType = keyof typeof catalogue;
export type EventData<Type extends EventType> = z.infer<(typeof catalogue)[Type]['data']>;

export function isEventType(type: string): type is EventType {
  return Object.hasOwn(catalogue, type);
}

/** A CloudEvents 1.0 event in its structured JSON form. Without an argument, any of ours. */
export type GrantlogEvent<Type extends EventType = EventType> = {
  [T in Type]: {
    specversion: '1.0';
    id: string;
    source: string;
    type: T;
    time: string;
    tenantid: string;
    traceparent?: string | undefined;
    data: EventData<T>;
  };
}[Type];
