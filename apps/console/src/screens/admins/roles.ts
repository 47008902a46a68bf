import type { SchemaType } from '../../api/graphql.ts';
import type { Choice } from '../../fields/choice-fields.tsx';
import { ROLE_NAMES } from '../../session/viewer.ts';

/** What an API key or a named admin may be. */
export const ROLES: Choice<SchemaType<'ApiKeyRole'>>[] = [
  { value: 'ADMIN', label: ROLE_NAMES.ADMIN, description: 'Reads and changes everything.' },
  {
    value: 'READ_ONLY',
    label: ROLE_NAMES.READ_ONLY,
    description: 'Reads everything, and changes nothing.',
  },
  {
    value: 'AUDIT_ONLY',
    label: ROLE_NAMES.AUDIT_ONLY,
    description: 'Reads the audit trail alone.',
  },
];
