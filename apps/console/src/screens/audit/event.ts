import { graphql, type ResultOf } from '../../api/graphql.ts';

export const EventFields = graphql(`
  fragment EventFields on AuditEvent {
    id
    type
    summary
    time
    actor {
      type
      id
    }
    browser
    clientId
    userId
    grantId
    cloudEvent
    cursor
  }
`);

export type AuditEvent = ResultOf<typeof EventFields>;
