import { readAll, type EventLog } from '@grantlog/event-log';
import { InvalidEventError, skimEvent, type GrantlogEvent, type Topic } from '@grantlog/events';

/** Passes over a record that is no event: the projection raises the alarm for that. */
export function readEvents(
  log: EventLog,
  topic: Topic,
  take: (event: GrantlogEvent) => void,
): Promise<void> {
  return readAll(log, [topic], async ({ records }) => {
    for (const { value } of records) {
      try {
        take(skimEvent(value));
      } catch (error) {
        if (!(error instanceof InvalidEventError)) throw error;
      }
    }
  });
}
