import { consentTo } from '@grantlog/grants';

/** The consent to a request that names no API. */
export const asking = (clientId, scope) =>
  consentTo({ apis: [] }, { id: clientId }, { scope, resources: [] }, 'allowed');
