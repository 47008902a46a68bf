import { z } from 'zod';
import { change, configChange } from './directory-events.ts';

const domain = z.string().describe('The domain name, in lower case and Punycode.');

export const domainEvents = {
  'grantlog.domain.added.v1': change('A tenant claimed a domain, and has yet to prove it.', {
    domain,
  }),
  'grantlog.domain.verified.v1': configChange('A DNS record proved a domain.', { domain }),
  'grantlog.domain.removed.v1': configChange(
    'A domain was removed. What was issued under it was revoked.',
    { domain },
  ),
  'grantlog.domain.released.v1': change('The operator let other tenants verify a domain.', {
    domain,
  }),
  'grantlog.issuer.moved.v1': configChange('Users sign in at another URL.', {
    domain: domain.optional().describe('The new domain. Absent for the URL with the slug.'),
    previousDomain: domain.optional().describe('The old one. Absent for the URL with the slug.'),
  }),
};
