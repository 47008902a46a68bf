import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { counted } from '../../display/durations.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import type { Tenant } from './tenant.tsx';

const IssueKey = graphql(`
  mutation IssueTenantApiKey($input: IssueTenantApiKeyInput!) {
    issueTenantApiKey(input: $input) {
      secret
    }
  }
`);

const Suspend = graphql(`
  mutation SuspendTenant($input: IdInput!) {
    suspendTenant(input: $input) {
      tenant {
        id
      }
    }
  }
`);

const Resume = graphql(`
  mutation ResumeTenant($input: IdInput!) {
    resumeTenant(input: $input) {
      tenant {
        id
      }
    }
  }
`);

const Delete = graphql(`
  mutation DeleteTenant($input: IdInput!) {
    deleteTenant(input: $input) {
      id
    }
  }
`);

export function TenantActions({ id, name, slug, suspended, userCount }: Tenant): ReactNode {
  const variables = { input: { id } };
  return (
    <Section title="Danger zone">
      {suspended ? (
        <ActionRow title="Resume" description="Its issuer and API keys work again.">
          <ConfirmButton
            label="Resume"
            look="primary"
            title={`Resume ${name}?`}
            consequences={[
              'Its issuer and API keys work again.',
              'Tokens and sessions from before the suspension stay revoked.',
            ]}
            mutation={Resume}
            variables={variables}
            done="Tenant resumed"
          />
        </ActionRow>
      ) : (
        <>
          <ActionRow title="Issue an API key" description="For a tenant that has lost its own.">
            <ConfirmButton
              label="Issue key"
              title={`Issue an admin key for ${name}?`}
              consequences={[
                'Whoever has the key can read and change everything in the tenant.',
                "The tenant's audit trail shows that the operator issued it.",
              ]}
              mutation={IssueKey}
              variables={{ input: { id, name: 'Issued by the operator', role: 'ADMIN' } }}
              done="API key issued"
              onDone={({ issueTenantApiKey: { secret } }) =>
                showSecrets({ title: 'API key issued', secrets: { 'Admin API key': secret } })
              }
            />
          </ActionRow>
          <ActionRow title="Suspend" description="Stops its issuer and API keys. Its data stays.">
            <ConfirmButton
              label="Suspend"
              title={`Suspend ${name}?`}
              consequences={[
                'Every token and session is revoked, and stays revoked if you resume it.',
                'Nobody can sign in or get a token, and its API keys are refused.',
                'Its clients, users and settings are kept.',
              ]}
              mutation={Suspend}
              variables={variables}
              done="Tenant suspended"
            />
          </ActionRow>
        </>
      )}
      <ActionRow title="Delete" description="Erases the tenant. This cannot be undone.">
        <ConfirmButton
          label="Delete"
          title={`Delete ${name}?`}
          consequences={[
            'Every token, session and API key is revoked.',
            `Its clients, signing keys, audit trail and ${counted(userCount, 'user')} are erased.`,
            'Only the operator can use its slug again.',
          ]}
          typeToConfirm={slug}
          mutation={Delete}
          variables={variables}
          done="Tenant deleted"
          leaveTo="/tenants"
        />
      </ActionRow>
    </Section>
  );
}
