import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { ConfirmButton } from '../../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../../dialogs/dialog-button.tsx';
import { CopyField } from '../../../display/copy.tsx';
import { counted } from '../../../display/durations.ts';
import { Facts } from '../../../display/facts.tsx';
import { Notice } from '../../../display/notice.tsx';
import { RelativeTime } from '../../../display/relative-time.tsx';
import { StatusBadge } from '../../../display/status-badge.tsx';
import { FormFailure } from '../../../forms/form-element.tsx';
import { ShowGraphql } from '../../../forms/show-graphql.tsx';
import { useForm } from '../../../forms/use-form.ts';
import { Section } from '../../../page/section.tsx';
import type { Domain } from './domain.ts';
import { MoveDialog } from './move-dialog.tsx';

const Verify = graphql(`
  mutation VerifyDomain($name: String!) {
    verifyDomain(input: { name: $name }) {
      domain {
        verified
      }
    }
  }
`);

const Remove = graphql(`
  mutation RemoveDomain($input: RemoveDomainInput!) {
    removeDomain(input: $input) {
      id
    }
  }
`);

function TxtRecord({ recordName, recordValue, lastCheck }: Domain): ReactNode {
  return (
    <>
      <Text>Add this TXT record at your DNS provider, and then verify it.</Text>
      <CopyField label="Record name" value={recordName} />
      <CopyField label="Expected value" value={recordValue} />
      {lastCheck && (
        <Stack aria-live="polite">
          <Notice tone="warning">{lastCheck.message}</Notice>
          <Facts
            of={{
              Checked: <RelativeTime time={lastCheck.time} />,
              'Values seen':
                lastCheck.seenValues.length === 0
                  ? 'None'
                  : lastCheck.seenValues.map((value, index) => (
                      <Text key={index} ff="monospace" fz={13}>
                        {value}
                      </Text>
                    )),
            }}
          />
        </Stack>
      )}
    </>
  );
}

function RemoveButton({ name, verified, grantCount }: Domain): ReactNode {
  return (
    <ConfirmButton
      label="Remove"
      small
      title={`Remove ${name}?`}
      consequences={
        verified
          ? [
              'Its endpoints stop answering.',
              `Every token that was issued under it is revoked, with ${counted(grantCount, 'grant')}.`,
            ]
          : ['Nothing was issued under it, so nothing is revoked.']
      }
      {...(grantCount > 0 && { typeToConfirm: name })}
      mutation={Remove}
      variables={{ input: { name, revokeGrants: grantCount > 0 } }}
      done="Domain removed"
    />
  );
}

export function DomainCard(domain: Domain): ReactNode {
  const { name, url, verified, verifiedAt, isIssuer } = domain;
  const form = useForm({ mutation: Verify, saved: {}, variables: () => ({ name }) });
  const actions = verified ? (
    <Group justify="flex-end" gap="xs">
      <RemoveButton {...domain} />
      <DialogButton label="Move the issuer here" small>
        <MoveDialog domain={name} />
      </DialogButton>
    </Group>
  ) : (
    <ShowGraphql request={form.request}>
      <RemoveButton {...domain} />
      <Button size="xs" loading={form.sending} onClick={() => void form.submit()}>
        Verify
      </Button>
    </ShowGraphql>
  );
  return (
    <Section
      title={name}
      description={
        isIssuer ? 'Users sign in here. To remove it, first move the issuer away.' : undefined
      }
      footer={!form.readOnly && !isIssuer && actions}
    >
      <Group gap="xs">
        <StatusBadge tone={verified ? 'success' : 'warning'}>
          {verified ? 'Verified' : 'Not verified'}
        </StatusBadge>
        {isIssuer && <StatusBadge tone="info">Issuer</StatusBadge>}
      </Group>
      {verifiedAt ? (
        <Facts of={{ URL: url, Proved: <RelativeTime time={verifiedAt} /> }} />
      ) : (
        <TxtRecord {...domain} />
      )}
      <FormFailure form={form} />
    </Section>
  );
}
