import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { useData } from '../../../api/use-data.ts';
import { Notice } from '../../../display/notice.tsx';
import { TextField } from '../../../fields/text-field.tsx';
import { FormElement, FormFailure } from '../../../forms/form-element.tsx';
import { ShowGraphql } from '../../../forms/show-graphql.tsx';
import { useForm } from '../../../forms/use-form.ts';
import { Section } from '../../../page/section.tsx';

const Send = graphql(`
  mutation SendTestMail($input: SendTestMailInput!) {
    sendTestMail(input: $input) {
      mailMessage {
        id
      }
    }
  }
`);

const Message = graphql(`
  query TestMail($id: ID!) {
    mailMessage(id: $id) {
      status
      recipient
      route
      lastError
    }
  }
`);

const POLL_MS = 1000;

function Result({ id }: { id: string }): ReactNode {
  const [settled, setSettled] = useState(false);
  const { data, failure } = useData(Message, { id }, { everyMs: settled ? undefined : POLL_MS });
  const message = data?.mailMessage;
  if (!message && failure)
    return (
      <Notice tone="danger" title="The result could not be loaded">
        {failure.message}
      </Notice>
    );
  if (!message || message.status === 'PENDING')
    return <Notice tone="info">Sending. This can take 20 seconds.</Notice>;
  if (!settled) setSettled(true);
  if (message.status !== 'SENT')
    return (
      <Notice tone="danger" title="The message was not sent">
        {message.lastError}
      </Notice>
    );
  return (
    <Notice tone="success">
      {message.route === 'INBOX'
        ? 'The message is in the demo inbox.'
        : `The mail server took the message for ${message.recipient}.`}
    </Notice>
  );
}

export function TestMessage(): ReactNode {
  const [id, setId] = useState<string>();
  const form = useForm({
    mutation: Send,
    saved: { email: '' },
    variables: (_, input) => ({ input }),
    onDone: ({ sendTestMail }) => setId(sendTestMail.mailMessage.id),
  });
  return (
    <FormElement form={form} onSubmit={() => void form.submit()}>
      <Section
        title="Test message"
        description="It is tried once, and the result appears here."
        footer={
          <ShowGraphql request={form.request}>
            <Button type="submit" size="xs" loading={form.sending}>
              Send
            </Button>
          </ShowGraphql>
        }
      >
        <TextField
          label="Send to"
          type="email"
          placeholder="you@example.com"
          required
          {...form.field('email')}
        />
        <FormFailure form={form} />
        {id && (
          <div aria-live="polite">
            <Result key={id} id={id} />
          </div>
        )}
      </Section>
    </FormElement>
  );
}
