import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useData } from '../../../api/use-data.ts';
import { CodeBlock } from '../../../display/code-block.tsx';
import { decodeJwt } from '../../../display/jwt.ts';
import { Notice } from '../../../display/notice.tsx';
import { Section } from '../../../page/section.tsx';
import { Loaded } from '../../../page/states.tsx';
import { useTenant } from '../../../session/viewer.ts';
import { ExplainGrant, GrantStory } from './grant-story.tsx';
import { isId } from './pasted.ts';
import { ExplainToken, TokenStory } from './token-story.tsx';

function guessAbout(token: string, issuer: string): string {
  const claims = decodeJwt(token)?.claims;
  if (!claims) {
    return "It may be cut short, be another tenant's, or have expired longer ago than events are kept. API keys, client secrets and cookies cannot be explained.";
  }
  if (typeof claims.iss === 'string' && claims.iss !== issuer) {
    return `It names the issuer ${claims.iss}, and this tenant's is ${issuer}.`;
  }
  return 'client_id' in claims
    ? 'It may be cut short or altered, or have expired longer ago than events are kept.'
    : 'It looks like an ID token, which is for the client alone and which no API should accept. Paste the access token that came with it.';
}

function NoRecord({ token }: { token: string }): ReactNode {
  return (
    <Notice tone="warning" title="This tenant has no record of it">
      {guessAbout(token, useTenant().issuer)}
    </Notice>
  );
}

function GrantOrNothing({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useData(ExplainGrant, { id })}>
      {({ explainGrant }) =>
        explainGrant ? <GrantStory explanation={explainGrant} /> : <NoRecord token={id} />
      }
    </Loaded>
  );
}

function Decoded({ token }: { token: string }): ReactNode {
  const jwt = decodeJwt(token);
  if (!jwt) return null;
  return (
    <Section
      title="Decoded JWT"
      description="What it says of itself, whether or not it works."
      wide
    >
      <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
        <CodeBlock title="Claims" code={JSON.stringify(jwt.claims, null, 2)} />
        <CodeBlock title="Header" code={JSON.stringify(jwt.header, null, 2)} />
      </SimpleGrid>
    </Section>
  );
}

export function Explanation({ token }: { token: string }): ReactNode {
  return (
    <Loaded query={useData(ExplainToken, { token })}>
      {({ explainToken, auditIsCurrent }) => (
        <>
          {explainToken && <TokenStory token={token} explanation={explainToken} />}
          {!explainToken &&
            (isId(token) ? <GrantOrNothing id={token} /> : <NoRecord token={token} />)}
          {!auditIsCurrent && (
            <Notice tone="info">
              The audit index is behind, so the story may lack the latest events.
            </Notice>
          )}
          <Decoded token={token} />
        </>
      )}
    </Loaded>
  );
}
