import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../../api/use-data.ts';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { ClientQuery } from '../clients/client.ts';
import { Progress } from './progress.tsx';
import { QuickStart } from './quick-start.tsx';

export function CodeStep({ id, secret }: { id: string; secret: string | undefined }): ReactNode {
  const query = useData(ClientQuery, { id });
  return (
    <Loaded query={query} page>
      {({ client }) =>
        client ? (
          <>
            <PageHeader
              title={`${client.name} is ready`}
              description="This page stays on the client's Quick start tab."
              crumbs={[{ label: 'Clients', href: '/clients' }]}
              actions={
                <Button component={Link} href={pathTo('clients', id)} variant="default">
                  Go to the client
                </Button>
              }
            />
            <Progress at="Code" />
            <Stack gap="lg">
              <QuickStart client={client} secret={secret} />
            </Stack>
          </>
        ) : (
          <NotFound what="client" back="/clients" />
        )
      }
    </Loaded>
  );
}
