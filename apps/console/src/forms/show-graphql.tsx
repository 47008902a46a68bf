import { Button, Group, Stack, Text } from '@mantine/core';
import { Braces } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { stringifyDocument } from 'urql';
import { ENDPOINT } from '../api/client.ts';
import { CodeBlock } from '../display/code-block.tsx';
import { CopyButton } from '../display/copy.tsx';
import { useViewer } from '../session/viewer.ts';
import { isSame } from './changes.ts';
import { curlOf, dedented, masked, type GraphqlRequest } from './request-text.ts';

function RequestText({ document, variables = {} }: GraphqlRequest): ReactNode {
  const key = useViewer().role === 'OPERATOR' ? 'GRANTLOG_OPERATOR_KEY' : 'GRANTLOG_API_KEY';
  const query = dedented(stringifyDocument(document));
  const shown = masked(variables);
  return (
    <Stack gap="xs" pt="sm" pb={6}>
      <CodeBlock title="Operation" code={query} />
      <CodeBlock title="Variables" code={JSON.stringify(shown, null, 2)} />
      <Group justify="space-between" gap="xs">
        <Text size="xs" c="dimmed">
          The command reads a key from ${key}.{!isSame(shown, variables) && ' Secrets are masked.'}
        </Text>
        <CopyButton value={curlOf(location.origin + ENDPOINT, key, query, shown)}>
          Copy as curl
        </CopyButton>
      </Group>
    </Stack>
  );
}

interface Props {
  request: GraphqlRequest;
  /** The form's buttons. */
  children?: ReactNode;
}

/** A form's last row: its buttons, and the request that it would send as it stands. */
export function ShowGraphql({ request, children }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <div>
      <Group justify="space-between" gap="xs">
        <Button
          variant="subtle"
          color="gray"
          c="dimmed"
          size="xs"
          px={8}
          ml={-8}
          leftSection={<Braces size={14} />}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          {open ? 'Hide GraphQL' : 'Show GraphQL'}
        </Button>
        <Group gap="xs">{children}</Group>
      </Group>
      {open && <RequestText {...request} />}
    </div>
  );
}
