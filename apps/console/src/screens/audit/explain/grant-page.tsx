import { Stack } from '@mantine/core';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useData } from '../../../api/use-data.ts';
import { CopyText } from '../../../display/copy.tsx';
import { PageHeader } from '../../../page/page-header.tsx';
import { EmptyState, Loaded } from '../../../page/states.tsx';
import { ExplainGrant, GrantStory } from './grant-story.tsx';

export function GrantPage({ id }: { id: string }): ReactNode {
  const query = useData(ExplainGrant, { id });
  return (
    <>
      <PageHeader
        title="Grant"
        crumbs={[{ label: 'Audit', href: '/audit' }]}
        description={<CopyText label="Grant ID" value={id} />}
      />
      <Stack gap="lg">
        <Loaded query={query}>
          {({ explainGrant }) =>
            explainGrant ? (
              <GrantStory explanation={explainGrant} />
            ) : (
              <EmptyState
                icon={SearchX}
                title="No record of this grant"
                description="It belongs to another tenant, or it has expired and its events are past the retention period."
              />
            )
          }
        </Loaded>
      </Stack>
    </>
  );
}
