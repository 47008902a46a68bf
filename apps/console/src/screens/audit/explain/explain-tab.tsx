import { Button, Stack } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { TextField } from '../../../fields/text-field.tsx';
import { ShowGraphql } from '../../../forms/show-graphql.tsx';
import { Section } from '../../../page/section.tsx';
import { Explanation } from './explanation.tsx';
import { MAX_PASTED, tokenIn } from './pasted.ts';
import { ExplainToken } from './token-story.tsx';

function problemWith(token: string): string | undefined {
  if (token === '') return 'Paste a token or a code first.';
  return token.length > MAX_PASTED ? 'This is too long to be a token.' : undefined;
}

/** The token is kept in this component's state alone: never in the URL, the history or storage. */
export function ExplainTab(): ReactNode {
  const [pasted, setPasted] = useState('');
  const [error, setError] = useState<string>();
  const [asked, setAsked] = useState<{ token: string; count: number }>();
  const token = tokenIn(pasted);

  function explain(): void {
    const problem = problemWith(token);
    setError(problem);
    if (!problem) setAsked({ token, count: (asked?.count ?? 0) + 1 });
  }

  return (
    <>
      <Section
        title="Explain a token"
        description="See whether it works, why not, and all that happened to it. Explaining does not use it up, and the console does not store it."
      >
        <Stack
          component="form"
          onSubmit={(event) => {
            event.preventDefault();
            explain();
          }}
        >
          <TextField
            code
            rows={3}
            label="Token"
            description="An access token, a refresh token, an authorization code, a device or user code, or a grant's ID."
            value={pasted}
            error={error}
            onChange={(text) => {
              setPasted(text);
              setError(undefined);
              // A verdict must never stand under another token than its own.
              setAsked(undefined);
            }}
          />
          <ShowGraphql request={{ document: ExplainToken, variables: { token } }}>
            <Button type="submit">Explain</Button>
          </ShowGraphql>
        </Stack>
      </Section>
      {asked && <Explanation key={asked.count} token={asked.token} />}
    </>
  );
}
