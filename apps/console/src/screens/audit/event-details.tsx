import { Button, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Dialog } from '../../dialogs/dialog.tsx';
import { CodeBlock } from '../../display/code-block.tsx';
import { CopyText } from '../../display/copy.tsx';
import { Facts } from '../../display/facts.tsx';
import { Loaded } from '../../page/states.tsx';
import classes from './audit.module.css';
import { dataOf, shortType } from './event-data.ts';
import { Actor, EventIcon, ExactTime, Sentence } from './event-parts.tsx';
import { EventFields, type AuditEvent } from './event.ts';
import { Code, GrantLink, Named } from './mention.tsx';
import { Timeline } from './timeline.tsx';
import { auditPath, type Search } from './url-filter.ts';

const RelatedEvents = graphql(
  `
    query RelatedEvents($grantId: ID!) {
      auditEvents(filter: { grantId: $grantId }, first: 6) {
        nodes {
          ...EventFields
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `,
  [EventFields],
);

interface Props {
  event: AuditEvent;
  onOpen: (event: AuditEvent) => void;
  onClose: () => void;
}

function Related({ grantId, event, onOpen }: Props & { grantId: string }): ReactNode {
  return (
    <Loaded query={useData(RelatedEvents, { grantId })}>
      {({ auditEvents: { nodes, pageInfo } }) => (
        <>
          <Group justify="space-between" mt="xs">
            <Title order={3}>
              {pageInfo.hasNextPage ? 'Latest events' : 'Events'} of its grant
            </Title>
            <GrantLink id={grantId}>See the whole story</GrantLink>
          </Group>
          <Timeline
            events={nodes.toReversed()}
            marks={[{ id: event.id, tone: 'info', label: 'This event' }]}
            onOpen={onOpen}
          />
        </>
      )}
    </Loaded>
  );
}

function Searches({ event }: { event: AuditEvent }): ReactNode {
  const { type, actor, userId, clientId } = event;
  const ip = dataOf(event).text('address');
  const searches: [string, Partial<Search> | false][] = [
    ['Type', { kind: shortType(type) }],
    ['User', userId !== null && { user: userId }],
    ['Client', clientId !== null && { client: clientId }],
    ['Actor', { by: actor.type, actor: actor.id ?? '' }],
    ['IP address', ip !== undefined && { ip }],
  ];
  return (
    <Group gap="xs">
      <Text c="dimmed">Find events with the same</Text>
      {searches.map(
        ([label, search]) =>
          search && (
            <Button
              key={label}
              component={Link}
              href={auditPath(search)}
              variant="default"
              size="xs"
            >
              {label}
            </Button>
          ),
      )}
    </Group>
  );
}

export function EventDetails(props: Props): ReactNode {
  const { event, onClose } = props;
  const { type, time, actor, browser, userId, clientId, grantId } = event;
  const { text } = dataOf(event);
  const [userAgent, requestId] = [text('userAgent'), text('requestId')];
  return (
    <Dialog title="Event" size="xl" onClose={onClose}>
      {/* A link may lead to the page that is already behind the dialog. */}
      <Stack
        onClick={({ target }) => target instanceof Element && target.closest('a') && onClose()}
      >
        <div className={classes.event}>
          <EventIcon event={event} />
          <Text fz={15}>
            <Sentence event={event} />
          </Text>
        </div>
        <Facts
          of={{
            When: <ExactTime time={time} />,
            Type: <Code>{type}</Code>,
            'Caused by': (
              <span className={classes.actor}>
                <Actor {...actor} />
              </span>
            ),
            'IP address': text('address'),
            Browser: userAgent && (
              <>
                {browser}
                <div className={browser ? classes.type : undefined}>{userAgent}</div>
              </>
            ),
            'Request ID': requestId && <CopyText label="Request ID" value={requestId} />,
            User: userId && <Named kind="user" id={userId} />,
            Client: clientId && <Named kind="client" id={clientId} />,
            Grant: grantId && <GrantLink id={grantId} />,
          }}
        />
        <Searches event={event} />
        {grantId && <Related key={grantId} {...props} grantId={grantId} />}
        <CodeBlock title="CloudEvent" code={JSON.stringify(event.cloudEvent, null, 2)} />
      </Stack>
    </Dialog>
  );
}
