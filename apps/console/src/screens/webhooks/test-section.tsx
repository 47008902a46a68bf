import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Notice } from '../../display/notice.tsx';
import { FormFailure } from '../../forms/form-element.tsx';
import { ShowGraphql } from '../../forms/show-graphql.tsx';
import { useForm } from '../../forms/use-form.ts';
import { Section } from '../../page/section.tsx';
import { DeliveryQuery, responseOf } from '../deliveries/delivery.tsx';
import type { Webhook } from './webhook.tsx';

const Test = graphql(`
  mutation TestWebhook($id: ID!) {
    testWebhook(input: { id: $id }) {
      deliveryId
    }
  }
`);

function TestResult({ id }: { id: string }): ReactNode {
  const [settled, setSettled] = useState(false);
  const { data, failure } = useData(DeliveryQuery, { id }, { everyMs: settled ? undefined : 700 });
  const attempt = data?.delivery?.attempts[0];
  if (attempt && !settled) setSettled(true);
  if (failure) return <Notice tone="danger">{failure.message}</Notice>;
  if (!attempt) return <Notice tone="info">The test is on its way.</Notice>;
  const response = `${responseOf(attempt)}, after ${attempt.durationMs} ms.`;
  return data.delivery?.status === 'DELIVERED' ? (
    <Notice tone="success" title="The endpoint accepted the test">
      {response}
    </Notice>
  ) : (
    <Notice tone="danger" title="The test failed">
      {response} It is retried like any delivery.
    </Notice>
  );
}

export function TestSection({ webhook }: { webhook: Webhook }): ReactNode {
  const [deliveryId, setDeliveryId] = useState<string>();
  const form = useForm({
    mutation: Test,
    saved: {},
    variables: () => ({ id: webhook.id }),
    onDone: ({ testWebhook }) => setDeliveryId(testWebhook.deliveryId),
  });
  if (form.readOnly) return null;
  if (!webhook.enabled)
    return (
      <Notice tone="warning">
        This webhook is disabled. Its events wait until you enable it in Settings.
      </Notice>
    );
  return (
    <Section
      title="Test"
      description="Sends a signed webhook.tested event the way that every event goes."
    >
      <ShowGraphql request={form.request}>
        <Button variant="default" loading={form.sending} onClick={() => void form.submit()}>
          Send a test
        </Button>
      </ShowGraphql>
      <FormFailure form={form} />
      {deliveryId && (
        <div role="status">
          <TestResult key={deliveryId} id={deliveryId} />
        </div>
      )}
    </Section>
  );
}
