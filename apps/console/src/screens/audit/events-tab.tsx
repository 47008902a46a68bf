import type { ReactNode } from 'react';
import type { SchemaType } from '../../api/graphql.ts';
import { EventTable } from './event-table.tsx';

/** The events of one object, newest first. The first page follows new ones. */
export function EventsTab({ filter }: { filter: SchemaType<'AuditFilter'> }): ReactNode {
  return <EventTable filter={filter} />;
}
