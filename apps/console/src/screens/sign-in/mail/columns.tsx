import { Text } from '@mantine/core';
import { Mail } from 'lucide-react';
import type { SchemaType } from '../../../api/graphql.ts';
import { RelativeTime } from '../../../display/relative-time.tsx';
import { StatusBadge, type Tone } from '../../../display/status-badge.tsx';
import { NameCell, type Column } from '../../../lists/table.tsx';

interface Message {
  kind: SchemaType<'MailKind'>;
  status: SchemaType<'MailStatus'>;
  recipient: string | null;
  lastError: string | null;
  createdAt: string;
}

const TONES: Record<Message['status'], Tone> = {
  SENT: 'success',
  PENDING: 'info',
  FAILED: 'danger',
  EXPIRED: 'warning',
};

const inWords = (name: string): string =>
  name.charAt(0) +
  name.slice(1).toLowerCase().replaceAll('_', ' ').replace('email', 'e-mail address');

export const MESSAGE_COLUMNS: Column<Message>[] = [
  {
    title: 'Message',
    cell: ({ kind, recipient }) => <NameCell icon={Mail} name={inWords(kind)} detail={recipient} />,
  },
  {
    title: 'Status',
    width: 120,
    cell: ({ status }) => <StatusBadge tone={TONES[status]}>{inWords(status)}</StatusBadge>,
  },
  {
    title: 'Last error',
    cell: ({ lastError }) => (
      <Text fz={13} style={{ whiteSpace: 'normal', overflowWrap: 'anywhere' }}>
        {lastError}
      </Text>
    ),
  },
  { title: 'Queued', width: 140, cell: ({ createdAt }) => <RelativeTime time={createdAt} /> },
];
