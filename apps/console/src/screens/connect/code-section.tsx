import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { CodeBlock } from '../../display/code-block.tsx';
import { Notice } from '../../display/notice.tsx';
import { SelectField } from '../../fields/choice-fields.tsx';
import { useUrlState } from '../../navigation/url-state.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { useTenant } from '../../session/viewer.ts';
import type { Client } from '../clients/client.ts';
import { recipesFor } from './kinds.ts';
import { SECRET_PLACEHOLDER, type Recipe, type Values } from './recipes/recipe.ts';
import { AddRedirectUri } from './redirect-uri-buttons.tsx';
import { callbackUrl } from './try-it/callback.ts';

const ServedApi = graphql(`
  query ServedApi($resource: String!) {
    api(resource: $resource) {
      scopes
    }
  }
`);

interface Props {
  client: Client;
  secret: string | undefined;
}

export function CodeSection({ client, secret }: Props): ReactNode {
  const { issuer } = useTenant();
  const [stack, setStack] = useUrlState('stack');
  const audience = client.servedResource ?? issuer;
  const served = useData(ServedApi, { resource: audience }, { pause: !client.servedResource });

  const registered = client.redirectUris.filter((uri) => uri !== callbackUrl());
  const fits = ({ redirectUri }: Recipe): boolean =>
    !redirectUri || registered.includes(redirectUri(registered));
  const recipes = recipesFor(client);
  const recipe = recipes.find(({ id }) => id === stack) ?? recipes.find(fits) ?? recipes[0];
  if (!recipe) {
    return <Notice tone="info">There is no ready code for this client's grant types.</Notice>;
  }

  const values: Values = {
    name: client.name,
    issuer,
    clientId: client.id,
    secret: client.type === 'PUBLIC' ? undefined : (secret ?? SECRET_PLACEHOLDER),
    scopes: client.scopes,
    redirectUri: recipe.redirectUri?.(registered) ?? '',
    audience,
    apiScopes: served.data?.api?.scopes ?? [],
  };
  const steps = recipe.steps(values);
  return (
    <Section title="Code" description="It has this client's values, and runs as it is." wide>
      {recipes.length > 1 && (
        <SelectField
          label="Built with"
          choices={recipes.map(({ id, label }) => ({ value: id, label }))}
          value={recipe.id}
          onChange={setStack}
        />
      )}
      {!fits(recipe) && (
        <ActionRow title="This code needs another redirect URI" description={values.redirectUri}>
          <AddRedirectUri client={client} uri={values.redirectUri} label="Add redirect URI" />
        </ActionRow>
      )}
      {steps.map((step) => (
        <CodeBlock key={step.title} {...step} />
      ))}
      {steps.some(({ code }) => code.includes(SECRET_PLACEHOLDER)) && (
        <Notice tone="info">
          Put the client's secret in place of {SECRET_PLACEHOLDER}. If it is lost, rotate it on the
          Credentials tab.
        </Notice>
      )}
      <Text>{recipe.outcome(values)}</Text>
    </Section>
  );
}
