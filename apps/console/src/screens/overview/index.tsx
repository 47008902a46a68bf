import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { CopyText } from '../../display/copy.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { NotFound } from '../../page/states.tsx';
import { useTenant, useViewer } from '../../session/viewer.ts';
import { Activity } from './activity.tsx';
import { Attention } from './attention.tsx';
import { GettingStarted } from './getting-started.tsx';

export default function Overview(): ReactNode {
  const { issuer } = useTenant();
  const { canChange } = useViewer();
  return (
    <Switch>
      <Route path="/overview">
        <PageHeader
          title="Overview"
          description={<CopyText label="the issuer URL" value={issuer} />}
        />
        <Stack>
          {canChange && <GettingStarted />}
          <Attention />
          <Activity />
        </Stack>
      </Route>
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
