import { Anchor, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { sentence } from '../../../api/failure.ts';
import { graphql } from '../../../api/graphql.ts';
import { useData } from '../../../api/use-data.ts';
import { CodeBlock } from '../../../display/code-block.tsx';
import { decodeJwt } from '../../../display/jwt.ts';
import { CopyButton } from '../../../display/copy.tsx';
import { Notice } from '../../../display/notice.tsx';
import { pathTo } from '../../../navigation/paths.ts';
import { textAt } from './endpoints.ts';
import { Refusal } from './refusal.ts';
import type { Tokens } from './use-attempt.ts';

const TriedToken = graphql(`
  query TriedToken($token: String!) {
    explainToken(token: $token) {
      grantId
    }
  }
`);

export function Failed({ title, error }: { title: string; error: Error }): ReactNode {
  const refusal = error instanceof Refusal ? error : undefined;
  return (
    <Notice tone="danger" title={refusal ? `${title}: ${refusal.code}` : title}>
      {error.message && sentence(error.message)} {refusal?.advice}
    </Notice>
  );
}

function Decoded({ title, value }: { title: string; value: object | undefined }): ReactNode {
  return value && <CodeBlock title={title} code={JSON.stringify(value, null, 2)} />;
}

export function Issued({ tokens: { response, userInfo } }: { tokens: Tokens }): ReactNode {
  const token = textAt(response, 'access_token');
  const scope = textAt(response, 'scope');
  const grantId = useData(TriedToken, { token }).data?.explainToken?.grantId;
  const accessToken = decodeJwt(token);
  return (
    <>
      <Notice tone="success" title="It works">
        {scope ? `The token has the scopes: ${scope}.` : 'The token has no scopes.'}
        {'refresh_token' in response && ' A refresh token came with it.'}
      </Notice>
      <Group>
        <CopyButton value={token}>Copy the access token</CopyButton>
        {grantId && (
          <Anchor component={Link} href={pathTo('audit', 'grants', grantId)}>
            See this grant's story
          </Anchor>
        )}
      </Group>
      <Decoded title="ID token" value={decodeJwt(textAt(response, 'id_token'))} />
      <Decoded title="Access token" value={accessToken} />
      {!accessToken && <Text>The access token is opaque. An API reads it by introspection.</Text>}
      {userInfo instanceof Error ? (
        <Failed title="UserInfo failed" error={userInfo} />
      ) : (
        <Decoded title="UserInfo" value={userInfo} />
      )}
    </>
  );
}
