import type { ReactNode } from 'react';
import { CodeBlock } from '../../display/code-block.tsx';
import { CopyField } from '../../display/copy.tsx';
import { shellQuoted } from '../../forms/request-text.ts';
import { Section } from '../../page/section.tsx';
import { useTenant } from '../../session/viewer.ts';
import type { Api } from './api.ts';

export function UsageTab({ api: { resource } }: { api: Api }): ReactNode {
  const { issuer } = useTenant();
  const request = [
    `curl -sS ${shellQuoted(`${issuer}/token`)}`,
    '-u "$CLIENT_ID:$CLIENT_SECRET"',
    '-d grant_type=client_credentials',
    `--data-urlencode ${shellQuoted(`resource=${resource}`)}`,
  ].join(' \\\n  ');
  return (
    <>
      <Section
        title="Get a token"
        description="A client names the API in the resource parameter, here or when a user signs in."
      >
        <CodeBlock title="Token request" code={request} />
      </Section>
      <Section
        title="Check a token"
        description="The API verifies a JWT with these values, or introspects the token as a resource server."
      >
        <CopyField label="Issuer" value={issuer} />
        <CopyField label="Audience" value={resource} />
        <CopyField label="JWKS URL" value={`${issuer}/jwks`} />
        <CopyField label="Introspection endpoint" value={`${issuer}/introspect`} />
      </Section>
    </>
  );
}
