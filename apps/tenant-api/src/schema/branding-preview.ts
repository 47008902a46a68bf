import { parseBranding, stylesFor, type Tenant } from '@grantlog/tenancy';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { TENANT } from './tenant.ts';

const BrandingPreview = builder.objectRef<Tenant['branding']>('BrandingPreview').implement({
  description: 'How the pages would look.',
  fields: (t) => ({
    styleSheet: t.string({
      description: 'The CSS of the pages. Its selectors may change with any release.',
      resolve: ({ color }) => stylesFor(color),
    }),
  }),
});

builder.queryField('previewBranding', (t) =>
  t.field({
    type: BrandingPreview,
    description: 'How the pages would look in a colour, or in the default one. It saves nothing.',
    extensions: allow.readers,
    args: { color: t.arg.string({ description: TENANT.color }) },
    resolve: (_, { color }) => parseBranding({ color }),
  }),
);
