import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useData } from '../../api/use-data.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { PageTabs } from '../../page/page-tabs.tsx';
import { Loaded, NotFound } from '../../page/states.tsx';
import { EventsTab } from '../audit/events-tab.tsx';
import { AddAlgorithm } from './actions.tsx';
import { AlgorithmSection } from './algorithm-section.tsx';
import { Schedule } from './schedule.tsx';
import { ALGORITHMS, SigningKeys } from './signing-key.ts';

function KeysPage(): ReactNode {
  const query = useData(SigningKeys, {}, { everyMs: 10_000 });
  return (
    <Loaded query={query} page>
      {({ signingKeys: { nodes }, tenant }) => {
        const groups = ALGORITHMS.map((algorithm) => ({
          algorithm,
          keys: nodes.filter((key) => key.algorithm === algorithm).reverse(),
        }));
        const unused = groups
          .filter(({ keys }) => keys.length === 0)
          .map(({ algorithm }) => algorithm);
        return (
          <>
            <PageHeader
              title="Signing keys"
              description="A key is published, then signs, then retires. It is in the JWKS throughout."
              actions={
                unused.length > 0 && (
                  <DialogButton label="Add algorithm" icon={Plus}>
                    <AddAlgorithm unused={unused} />
                  </DialogButton>
                )
              }
            />
            <PageTabs
              base="/signing-keys"
              tabs={[
                {
                  id: 'keys',
                  label: 'Keys',
                  content: (
                    <>
                      {groups.map(
                        (group) =>
                          group.keys.length > 0 && (
                            <AlgorithmSection key={group.algorithm} {...group} />
                          ),
                      )}
                      <Schedule keyRotationDays={tenant.keyRotationDays} />
                    </>
                  ),
                },
                {
                  id: 'events',
                  label: 'Events',
                  content: <EventsTab filter={{ types: ['key.*'] }} />,
                },
              ]}
            />
          </>
        );
      }}
    </Loaded>
  );
}

export default function SigningKeysScreen(): ReactNode {
  return (
    <Switch>
      <Route path="/signing-keys/:tab?" component={KeysPage} />
      <Route>
        <NotFound />
      </Route>
    </Switch>
  );
}
