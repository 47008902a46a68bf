import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useData } from '../../api/use-data.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { FileTab } from './file-tab.tsx';
import { GeneralTab } from './general-tab.tsx';
import { RegistrationTab } from './registration-tab.tsx';
import { ScopesTab } from './scopes-tab.tsx';
import { SettingsQuery } from './settings.ts';
import { TokensTab } from './tokens-tab.tsx';

function SettingsPage(): ReactNode {
  const query = useData(SettingsQuery, {});
  return (
    <Loaded query={query} page>
      {({ tenant }) => (
        <>
          <PageHeader title="Settings" description="What holds for the whole tenant." />
          <PageTabs
            base="/settings"
            tabs={[
              { id: 'general', label: 'General', content: <GeneralTab {...tenant} /> },
              { id: 'tokens', label: 'Tokens', content: <TokensTab {...tenant} /> },
              { id: 'scopes', label: 'Scopes', content: <ScopesTab {...tenant} /> },
              {
                id: 'registration',
                label: 'Self-registration',
                content: <RegistrationTab {...tenant} />,
              },
              { id: 'file', label: 'Configuration file', content: <FileTab /> },
              {
                id: 'events',
                label: 'Events',
                content: <EventsTab filter={{ types: ['tenant.*', 'initialtoken.*'] }} />,
              },
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

export default function Settings(): ReactNode {
  return (
    <Switch>
      <Route path="/settings/:tab?" component={SettingsPage} />
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
