import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { useData } from '../../../api/use-data.ts';
import { FormDialog } from '../../../dialogs/form-dialog.tsx';
import { counted } from '../../../display/durations.ts';
import { Facts } from '../../../display/facts.tsx';
import { Notice } from '../../../display/notice.tsx';
import { useForm } from '../../../forms/use-form.ts';
import { Loaded } from '../../../page/states.tsx';

const Preview = graphql(`
  query PreviewIssuerMove($domain: String) {
    previewIssuerMove(domain: $domain) {
      from
      to
      passkeysLost
      passkeysRegained
      sessionsStartAgain
    }
  }
`);

const Move = graphql(`
  mutation MoveIssuer($domain: String) {
    moveIssuer(input: { domain: $domain }) {
      tenant {
        issuer
      }
    }
  }
`);

/** With no domain, the move is back to the URL with the slug. */
export function MoveDialog({ domain }: { domain: string | null }): ReactNode {
  const query = useData(Preview, { domain });
  const form = useForm({
    mutation: Move,
    saved: {},
    variables: () => ({ domain }),
    done: 'Issuer moved',
  });
  return (
    <FormDialog
      title={domain ? `Move the issuer to ${domain}?` : 'Move the issuer back?'}
      form={form}
      submitLabel="Move"
      danger
      ready={query.data !== undefined}
    >
      <Loaded query={query}>
        {({
          previewIssuerMove: { from, to, passkeysLost, passkeysRegained, sessionsStartAgain },
        }) => (
          <>
            <Facts of={{ From: from, To: to }} />
            <Notice tone={passkeysLost > 0 ? 'warning' : 'info'}>
              {passkeysLost > 0
                ? `${counted(passkeysLost, 'passkey')} will stop working, because a passkey belongs to its host.`
                : 'No passkey will stop working.'}
              {passkeysRegained > 0 && ` ${counted(passkeysRegained, 'passkey')} will work again.`}
            </Notice>
            <Stack component="ul" gap={6} m={0} pl="lg">
              {domain && (
                <li>The domain must already lead to this server, or nobody can sign in.</li>
              )}
              <li>New sign-ins carry the new issuer, so your apps and APIs must accept it.</li>
              {sessionsStartAgain && <li>Every user has to sign in again on the pages.</li>}
              <li>
                No token is revoked. The old URL goes on serving keys, refresh and introspection.
              </li>
            </Stack>
          </>
        )}
      </Loaded>
    </FormDialog>
  );
}
