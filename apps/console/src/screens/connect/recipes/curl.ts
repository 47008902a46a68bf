import { sh } from './quoting.ts';
import type { Recipe } from './recipe.ts';

export const curlService: Recipe = {
  id: 'curl',
  label: 'curl',
  outcome: () => 'Send the access_token of the answer to your API as a bearer token.',
  steps({ issuer, clientId, secret = '' }) {
    // RFC 6749 §2.3.1: encoded, so that a colon in the id does not end it.
    const credentials = [clientId, secret].map(encodeURIComponent).join(':');
    const command = [
      `curl -sS ${sh(`${issuer}/token`)}`,
      `-u ${sh(credentials)}`,
      '-d grant_type=client_credentials',
    ];
    return [{ title: 'Run', code: command.join(' \\\n  ') }];
  },
};
