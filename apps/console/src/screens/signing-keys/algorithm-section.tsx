import { Anchor, Group } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { Dialog } from '../../dialogs/dialog.tsx';
import { CodeBlock } from '../../display/code-block.tsx';
import { RelativeTime, useNow } from '../../display/relative-time.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { Table } from '../../lists/table.tsx';
import { Section } from '../../page/section.tsx';
import { RevokeButton, RotateButton } from './actions.tsx';
import { STATES, type Algorithm, type SigningKey } from './signing-key.ts';
import { Timeline } from './timeline.tsx';

export function AlgorithmSection({
  algorithm,
  keys,
}: {
  algorithm: Algorithm;
  keys: SigningKey[];
}): ReactNode {
  const [opened, setOpened] = useState<SigningKey>();
  const now = useNow();
  const hasNext = keys.some(({ state }) => state === 'NEXT');

  function nextStep({ state, dueAt }: SigningKey): ReactNode {
    if (state === 'ACTIVE' && hasNext) return 'Retires when the next key signs';
    if (!dueAt) return state === 'ACTIVE' ? 'Signs until you rotate it' : 'Waits to be published';
    if (Date.parse(dueAt) - now < 60_000) return `${STATES[state].nextStep} shortly`;
    return (
      <>
        {STATES[state].nextStep} <RelativeTime time={dueAt} />
      </>
    );
  }

  return (
    <Section title={algorithm} wide>
      <Timeline keys={keys} />
      <Table
        label={`${algorithm} keys`}
        rows={keys}
        keyOf={({ id }) => id}
        columns={[
          {
            title: 'Key',
            cell: (key) => (
              <Anchor
                component="button"
                type="button"
                ff="monospace"
                fz="xs"
                maw="100%"
                truncate
                aria-label={`Public JWK of ${key.id}`}
                onClick={() => setOpened(key)}
              >
                {key.id}
              </Anchor>
            ),
          },
          {
            title: 'State',
            width: 100,
            cell: ({ state }) => (
              <StatusBadge tone={STATES[state].tone}>{STATES[state].label}</StatusBadge>
            ),
          },
          {
            title: 'Since',
            width: 130,
            optional: true,
            cell: (key) => (
              <RelativeTime time={key.retiredAt ?? key.activatedAt ?? key.createdAt} />
            ),
          },
          { title: 'What happens next', cell: nextStep },
          {
            title: 'Actions',
            untitled: true,
            width: 110,
            align: 'right',
            cell: (key) => <RevokeButton signingKey={key} />,
          },
        ]}
      />
      {!hasNext && (
        <Group justify="flex-end">
          <RotateButton algorithm={algorithm} />
        </Group>
      )}
      {opened && (
        <Dialog title={`${algorithm} key`} onClose={() => setOpened(undefined)}>
          <CodeBlock title="Public JWK" code={JSON.stringify(opened.publicJwk, null, 2)} />
        </Dialog>
      )}
    </Section>
  );
}
