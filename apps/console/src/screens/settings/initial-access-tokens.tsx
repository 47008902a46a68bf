import { KeyRound, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { UNITS } from '../../display/durations.ts';
import { RelativeTime, useNow } from '../../display/relative-time.tsx';
import { DurationField, NumberField } from '../../fields/number-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { SearchBox } from '../../lists/filters.tsx';
import { ListHeading } from '../../lists/list-heading.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { useViewer } from '../../session/viewer.ts';

const List = graphql(`
  query InitialAccessTokens($search: String, $after: String) {
    initialAccessTokens(search: $search, first: 25, after: $after) {
      nodes {
        id
        name
        uses
        maxUses
        expiresAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Create = graphql(`
  mutation CreateInitialAccessToken($input: CreateInitialAccessTokenInput!) {
    createInitialAccessToken(input: $input) {
      secret
    }
  }
`);

const Revoke = graphql(`
  mutation RevokeInitialAccessToken($id: ID!) {
    revokeInitialAccessToken(input: { id: $id }) {
      id
    }
  }
`);

function CreateDialog(): ReactNode {
  const now = useNow();
  const form = useForm({
    mutation: Create,
    saved: { name: '', maxUses: 1, expiresAt: 7 * UNITS.day },
    // `expiresAt` holds a duration, under the input's name so that its error stands beside it.
    variables: (_, { name, maxUses, expiresAt }) => ({
      input: {
        name,
        maxUses: maxUses || null,
        expiresAt: expiresAt ? new Date(now + expiresAt * 1000).toISOString() : null,
      },
    }),
    onDone: ({ createInitialAccessToken: { secret } }) =>
      showSecrets({ title: 'New initial access token', secrets: { Token: secret } }),
  });
  return (
    <FormDialog title="Create an initial access token" form={form} submitLabel="Create">
      <TextField
        label="Name"
        description="What or whom it is for."
        required
        first
        {...form.field('name')}
      />
      <NumberField
        label="Clients that it may register"
        description="0 means any number."
        {...form.field('maxUses')}
      />
      <DurationField
        label="Expires after"
        description="0 means never."
        {...form.field('expiresAt')}
      />
    </FormDialog>
  );
}

export function InitialAccessTokens(): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(List, { search }, (data) => data.initialAccessTokens);
  const { canChange } = useViewer();
  return (
    <PagedTable
      label="Initial access tokens"
      pages={pages}
      filtered={Boolean(search)}
      keyOf={({ id }) => id}
      toolbar={
        <>
          <ListHeading
            title="Initial access tokens"
            description="A client sends one to register itself."
          />
          <SearchBox label="Search by name" value={search} onChange={setSearch} />
          <DialogButton label="Create token" icon={Plus}>
            <CreateDialog />
          </DialogButton>
        </>
      }
      columns={[
        { title: 'Name', cell: ({ name }) => <NameCell icon={KeyRound} name={name} /> },
        {
          title: 'Uses',
          width: 130,
          cell: ({ uses, maxUses }) => (maxUses === null ? uses : `${uses} of ${maxUses}`),
        },
        {
          title: 'Expiry',
          width: 150,
          cell: ({ expiresAt }) => (expiresAt ? <RelativeTime time={expiresAt} /> : 'Never'),
        },
        canChange && {
          title: 'Revoke',
          untitled: true,
          width: 110,
          cell: ({ id, name }) => (
            <ConfirmButton
              label="Revoke"
              aria-label={`Revoke ${name}`}
              small
              title={`Revoke ${name}?`}
              consequences={[
                'No more clients can register with it.',
                'The clients that it registered stay.',
              ]}
              mutation={Revoke}
              variables={{ id }}
              done="Token revoked"
            />
          ),
        },
      ]}
      empty={{
        icon: KeyRound,
        title: 'No initial access tokens',
        description: 'Make one for each partner or tool that may register clients.',
      }}
    />
  );
}
