import { Group } from '@mantine/core';
import { Globe, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { useData } from '../../../api/use-data.ts';
import { DialogButton } from '../../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../../dialogs/form-dialog.tsx';
import { CopyField } from '../../../display/copy.tsx';
import { TextField } from '../../../fields/text-field.tsx';
import { useForm } from '../../../forms/use-form.ts';
import { Section } from '../../../page/section.tsx';
import { EmptyState, Loaded } from '../../../page/states.tsx';
import { useViewer } from '../../../session/viewer.ts';
import { DomainCard } from './domain-card.tsx';
import { DomainsQuery } from './domain.ts';
import { MoveDialog } from './move-dialog.tsx';

const Add = graphql(`
  mutation AddDomain($input: DomainInput!) {
    addDomain(input: $input) {
      domain {
        name
      }
    }
  }
`);

function AddDialog(): ReactNode {
  const form = useForm({
    mutation: Add,
    saved: { name: '' },
    variables: (_, input) => ({ input }),
    done: 'Domain added',
  });
  return (
    <FormDialog title="Add a domain" form={form} submitLabel="Add">
      <TextField
        label="Domain"
        description="Nothing changes for users until you move the issuer to it."
        placeholder="id.example.com"
        required
        first
        code
        {...form.field('name')}
      />
    </FormDialog>
  );
}

export function DomainTab({ issuer }: { issuer: string }): ReactNode {
  const query = useData(DomainsQuery, {});
  const { canChange } = useViewer();
  return (
    <Loaded query={query}>
      {({ domains: { nodes } }) => (
        <>
          <Section
            title="Issuer"
            description="Where users sign in, and what tokens name as their issuer."
          >
            <CopyField label="Issuer URL" value={issuer} />
            {canChange && (
              <Group gap="xs">
                <DialogButton
                  label="Add a domain"
                  icon={Plus}
                  look={nodes.length > 0 ? 'plain' : 'primary'}
                >
                  <AddDialog />
                </DialogButton>
                {nodes.some(({ isIssuer }) => isIssuer) && (
                  <DialogButton label="Move back">
                    <MoveDialog domain={null} />
                  </DialogButton>
                )}
              </Group>
            )}
          </Section>
          {nodes.map((domain) => (
            <DomainCard key={domain.name} {...domain} />
          ))}
          {nodes.length === 0 && (
            <EmptyState
              icon={Globe}
              title="No domain of your own"
              description="Add one, prove it with a DNS record, point it at this server, and move the issuer to it."
            />
          )}
        </>
      )}
    </Loaded>
  );
}
