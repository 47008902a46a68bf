import { Anchor, Box, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf, type SchemaType } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge, type Tone } from '../../display/status-badge.tsx';
import { pathTo } from '../../navigation/paths.ts';
import { Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';

const AttentionQuery = graphql(`
  query Attention {
    attention {
      items {
        kind
        message
        subjectId
        dueAt
      }
    }
  }
`);

type Fix = [tone: Tone, badge: string, link: string, href: (subjectId: string) => string];

const webhook = (id: string): string => pathTo('webhooks', id);
const credentials = (id: string): string => `${pathTo('clients', id)}/credentials`;

const FIXES: Record<SchemaType<'AttentionKind'>, Fix> = {
  WEBHOOK_FAILING: ['danger', 'Failing', 'Open the webhook', webhook],
  MAIL_FAILING: ['danger', 'Failing', 'Check the mail server', () => '/sign-in/mail'],
  MAIL_SERVER_MISSING: ['warning', 'Not set up', 'Set a mail server', () => '/sign-in/mail'],
  QUOTA_NEARLY_USED: ['warning', 'Quota', 'See the quotas', () => '/settings'],
  API_KEY_EXPIRING: ['warning', 'Expiring', 'Replace the key', () => '/api-keys'],
  CLIENT_SECRET_OVERLAPPING: ['warning', 'Expiring', 'Open the credentials', credentials],
  WEBHOOK_DISABLED: ['neutral', 'Disabled', 'Open the webhook', webhook],
  DOMAIN_UNVERIFIED: ['neutral', 'Pending', 'Verify the domain', () => '/sign-in/domain'],
  NO_NAMED_ADMIN: ['neutral', 'Not set up', 'Name an admin', () => '/admins'],
};

function Item(item: ResultOf<typeof AttentionQuery>['attention']['items'][number]): ReactNode {
  const [tone, badge, link, href] = FIXES[item.kind];
  return (
    <Group component="li" gap="sm" align="baseline" wrap="nowrap">
      <Box flex="0 0 5.5rem">
        <StatusBadge tone={tone}>{badge}</StatusBadge>
      </Box>
      <Text flex={1} miw={0} style={{ overflowWrap: 'anywhere' }}>
        {item.message}{' '}
        {item.dueAt && (
          <Text span c="dimmed">
            It expires <RelativeTime time={item.dueAt} />.
          </Text>
        )}
      </Text>
      <Anchor component={Link} href={href(item.subjectId ?? '')}>
        {link}
      </Anchor>
    </Group>
  );
}

export function Attention(): ReactNode {
  const query = useData(AttentionQuery, {}, { everyMs: 60_000 });
  return (
    <Section title="Needs attention" wide>
      <Loaded query={query}>
        {({ attention }) =>
          attention.items.length === 0 ? (
            <Text c="dimmed">Nothing is failing or about to expire.</Text>
          ) : (
            <Stack component="ul" gap="xs" m={0} p={0}>
              {attention.items.map((item) => (
                <Item key={`${item.kind} ${item.subjectId}`} {...item} />
              ))}
            </Stack>
          )
        }
      </Loaded>
    </Section>
  );
}
