import { Plus, WebhookIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { shortType } from '../audit/event-data.ts';
import { CreateWebhook } from './create-webhook.tsx';
import { Health, WebhookFields } from './webhook.tsx';

const Webhooks = graphql(
  `
    query Webhooks($after: String) {
      webhooks(first: 25, after: $after) {
        nodes {
          ...WebhookFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [WebhookFields],
);

export function WebhookList(): ReactNode {
  const pages = usePages(Webhooks, {}, (data) => data.webhooks, { everyMs: 10_000 });
  return (
    <>
      <PageHeader
        title="Webhooks"
        description="Endpoints of yours that are sent this tenant's events, signed as Standard Webhooks."
        actions={
          <DialogButton label="Create webhook" look="primary" icon={Plus}>
            <CreateWebhook />
          </DialogButton>
        }
      />
      <PagedTable
        label="Webhooks"
        pages={pages}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => pathTo('webhooks', id)}
        columns={[
          {
            title: 'Endpoint',
            cell: ({ url, description }) => (
              <NameCell
                icon={WebhookIcon}
                name={description || url}
                detail={description && url}
                code
              />
            ),
          },
          {
            title: 'Event types',
            optional: true,
            cell: ({ types }) =>
              types.length > 0 ? <Tags values={types.map(shortType)} /> : 'All',
          },
          { title: 'Health', width: 110, cell: (webhook) => <Health webhook={webhook} /> },
          {
            title: 'Pending',
            width: 100,
            align: 'right',
            cell: ({ pendingDeliveries }) => pendingDeliveries.toLocaleString('en'),
          },
        ]}
        empty={{
          icon: WebhookIcon,
          title: 'No webhooks yet',
          description:
            'Create one to tell your own systems when a user signs up or a token is revoked.',
        }}
      />
    </>
  );
}
