import { Group, Progress, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { counted } from '../../display/durations.ts';
import { Facts } from '../../display/facts.tsx';
import { Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';

const Use = graphql(`
  query QuotaUse {
    quotaUse {
      users
      clients
      apis
      apiKeys
    }
    tenant {
      quotas {
        maxUsers
        maxClients
        maxApis
        maxApiKeys
        oauthRequestsPerSecond
        apiRequestsPerSecond
      }
    }
  }
`);

const NEARLY = 0.9;

function Meter({ label, used, quota }: { label: string; used: number; quota: number }): ReactNode {
  const share = used >= quota ? 1 : used / quota;
  return (
    <Stack gap={4}>
      <Group justify="space-between">
        <Text fw={500}>{label}</Text>
        <Text c="dimmed">
          {used.toLocaleString('en')} of {quota.toLocaleString('en')}
        </Text>
      </Group>
      <Progress aria-label={label} value={share * 100} color={share >= NEARLY ? 'red' : 'indigo'} />
    </Stack>
  );
}

export function Quotas(): ReactNode {
  const query = useData(Use, {});
  return (
    <Section
      title="Quotas"
      description="The operator sets them. The two rates hold on each replica."
    >
      <Loaded query={query}>
        {({ quotaUse, tenant: { quotas } }) => (
          <>
            <Meter label="Users" used={quotaUse.users} quota={quotas.maxUsers} />
            <Meter label="Clients" used={quotaUse.clients} quota={quotas.maxClients} />
            <Meter label="APIs" used={quotaUse.apis} quota={quotas.maxApis} />
            <Meter label="API keys" used={quotaUse.apiKeys} quota={quotas.maxApiKeys} />
            <Facts
              of={{
                'OAuth endpoints': `${counted(quotas.oauthRequestsPerSecond, 'request')} a second`,
                'GraphQL API': `${counted(quotas.apiRequestsPerSecond, 'request')} a second`,
              }}
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}
