import { ActionIcon, Anchor, Button, Group, Stack, Text } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Notice } from '../../display/notice.tsx';
import { Link } from 'wouter';
import { TextField } from '../../fields/text-field.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import type { Settings } from './settings.ts';
import { useTenantForm } from './tenant-form.ts';

export function ScopesTab(tenant: Settings): ReactNode {
  const form = useTenantForm(pick(tenant, 'scopes'), (changed) => changed);
  const { value: scopes, onChange, error } = form.field('scopes');
  const { readOnly } = form;
  const refused = Number(/^Entry (\d+)/.exec(error ?? '')?.[1]) - 1;
  return (
    <FormCard
      title="Scope descriptions"
      form={form}
      description={
        <>
          What the consent page says of each scope. Restricted scopes are under{' '}
          <Anchor component={Link} href="/roles" underline="always">
            Roles
          </Anchor>
          .
        </>
      }
    >
      {scopes.length === 0 && (
        <Text c="dimmed">None yet. The consent page shows your own scopes by their names.</Text>
      )}
      {scopes.map((scope, index) => (
        <Group key={index} gap="xs" align="start" wrap="nowrap">
          <Stack flex={2}>
            <TextField
              label={`Scope ${index + 1}`}
              placeholder="invoices:read"
              required
              code
              readOnly={readOnly}
              value={scope.name}
              onChange={(name) => onChange(scopes.with(index, { ...scope, name }))}
            />
          </Stack>
          <Stack flex={3}>
            <TextField
              label={`Description ${index + 1}`}
              placeholder="See your invoices"
              required
              readOnly={readOnly}
              error={index === refused ? error : undefined}
              value={scope.description}
              onChange={(description) => onChange(scopes.with(index, { ...scope, description }))}
            />
          </Stack>
          {!readOnly && (
            <ActionIcon
              variant="subtle"
              color="gray"
              c="dimmed"
              mt={30}
              aria-label={`Remove ${scope.name || 'the empty row'}`}
              onClick={() => onChange(scopes.toSpliced(index, 1))}
            >
              <X size={15} />
            </ActionIcon>
          )}
        </Group>
      ))}
      {error && Number.isNaN(refused) && <Notice tone="danger">{error}</Notice>}
      {!readOnly && (
        <Button
          variant="default"
          size="xs"
          w="fit-content"
          leftSection={<Plus size={14} />}
          onClick={() => onChange([...scopes, { name: '', description: '' }])}
        >
          Describe a scope
        </Button>
      )}
    </FormCard>
  );
}
