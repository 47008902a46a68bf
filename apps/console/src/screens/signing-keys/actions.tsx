import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { SelectField } from '../../fields/choice-fields.tsx';
import { useForm } from '../../forms/use-form.ts';
import type { Algorithm, SigningKey } from './signing-key.ts';

const Rotate = graphql(`
  mutation RotateSigningKeys($input: RotateSigningKeysInput) {
    rotateSigningKeys(input: $input) {
      signingKeys {
        id
      }
    }
  }
`);

const Revoke = graphql(`
  mutation RevokeSigningKey($id: ID!) {
    revokeSigningKey(input: { id: $id }) {
      id
    }
  }
`);

export function RotateButton({ algorithm }: { algorithm: Algorithm }): ReactNode {
  return (
    <ConfirmButton
      label="Rotate"
      look="plain"
      title={`Rotate the ${algorithm} key?`}
      consequences={[
        'A new key enters the JWKS now, and signs once every cached JWKS has it.',
        'The active key then retires, and stays in the JWKS until its tokens have expired.',
        'No token is revoked.',
      ]}
      mutation={Rotate}
      variables={{ input: { algorithm } }}
      done="Successor published"
    />
  );
}

export function RevokeButton({
  signingKey: { id, algorithm, state },
}: {
  signingKey: SigningKey;
}): ReactNode {
  const hasSigned = state !== 'NEXT';
  return (
    <ConfirmButton
      label="Revoke"
      aria-label={`Revoke the key ${id}`}
      small
      title={`Revoke the ${state.toLowerCase()} ${algorithm} key?`}
      consequences={[
        `The key ${id} is erased and leaves the JWKS.`,
        hasSigned
          ? 'Every access token that it signed is revoked at once, and its ID tokens cannot be verified.'
          : 'It has signed nothing, so no token is revoked.',
        state === 'ACTIVE' &&
          'The next key, or a new one, takes over at once. An API may refuse that key until its cached JWKS expires.',
        hasSigned &&
          'An API that has cached the JWKS trusts the revoked key until its copy expires.',
        'Refresh tokens keep working, so users need not sign in again.',
      ]}
      {...(hasSigned && { typeToConfirm: algorithm })}
      mutation={Revoke}
      variables={{ id }}
      done="Key revoked"
    />
  );
}

export function AddAlgorithm({ unused }: { unused: Algorithm[] }): ReactNode {
  const form = useForm({
    mutation: Rotate,
    saved: { algorithm: unused[0] ?? null },
    variables: (_, input) => ({ input }),
    done: 'Algorithm added',
  });
  return (
    <FormDialog title="Add an algorithm" form={form} submitLabel="Add" ready={unused.length > 0}>
      <Text>
        Its key enters the JWKS now. Give your APIs time to fetch it before you switch a client to
        this algorithm.
      </Text>
      <SelectField
        label="Algorithm"
        choices={unused.map((value) => ({ value, label: value }))}
        {...form.field('algorithm')}
      />
    </FormDialog>
  );
}
