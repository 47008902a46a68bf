import { Paper, SimpleGrid } from '@mantine/core';
import { ScanEye } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../api/failure.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { CodeBlock } from '../../display/code-block.tsx';
import { Notice } from '../../display/notice.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { MultiPicker, Picker } from '../../fields/pickers.tsx';
import { ShowGraphql } from '../../forms/show-graphql.tsx';
import { useUrlState } from '../../navigation/url-state.ts';
import { Section } from '../../page/section.tsx';
import { EmptyState, Loaded } from '../../page/states.tsx';
import type { Client } from './client.ts';

const Preview = graphql(`
  query PreviewTokens($clientId: ID!, $userId: ID!, $scopes: [String!], $resources: [String!]) {
    previewTokens(clientId: $clientId, userId: $userId, scopes: $scopes, resources: $resources) {
      refusal {
        error
        description
      }
      droppedScopes
      accessToken
      idToken
      userinfo
      introspection
    }
  }
`);

function Result({ previewTokens: preview }: ResultOf<typeof Preview>): ReactNode {
  const { refusal, droppedScopes } = preview;
  if (refusal) {
    return (
      <Notice tone="warning" title={`This user would be refused with ${refusal.error}`}>
        {sentence(refusal.description)}
      </Notice>
    );
  }
  const claims = Object.entries({
    'Access token': preview.accessToken,
    'ID token': preview.idToken,
    UserInfo: preview.userinfo,
    Introspection: preview.introspection,
  }).filter(([, value]) => value !== null);
  return (
    <Section title="Claims" description="Ids and times are examples." wide>
      {droppedScopes.length > 0 && (
        <Notice tone="warning" title="Some scopes would be left out">
          {droppedScopes.join(', ')}
        </Notice>
      )}
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        {claims.map(([title, value]) => (
          <CodeBlock key={title} title={title} code={JSON.stringify(value, null, 2)} />
        ))}
      </SimpleGrid>
    </Section>
  );
}

export function PreviewTab({ client }: { client: Client }): ReactNode {
  const [userId, setUserId] = useUrlState('user');
  const [scopes, setScopes] = useState(client.scopes);
  const [resources, setResources] = useState<string[]>([]);
  const variables = { clientId: client.id, userId, scopes, resources };
  const query = useData(Preview, variables, { pause: !userId });
  return (
    <>
      <Section
        title="Token preview"
        description="What a user would get by signing in to this client. Nothing is issued."
        footer={<ShowGraphql request={{ document: Preview, variables }} />}
      >
        <Picker kind="user" label="User" value={userId} onChange={(id) => setUserId(id ?? '')} />
        <TagsField label="Scopes" suggestions={client.scopes} value={scopes} onChange={setScopes} />
        <MultiPicker kind="api" label="APIs" value={resources} onChange={setResources} />
      </Section>
      {userId ? (
        <Loaded query={query}>{(data) => <Result {...data} />}</Loaded>
      ) : (
        <Paper withBorder>
          <EmptyState
            icon={ScanEye}
            title="Choose a user"
            description="You will see their access token, their ID token, and what UserInfo and introspection would answer."
          />
        </Paper>
      )}
    </>
  );
}
