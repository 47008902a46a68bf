import type { AccessToken, Epochs } from '@grantlog/events';
import { sets } from './facts.ts';
import type { Write } from './state-store.ts';

/** A client that got tokens of a user by exchange, and the epochs that all of them share. */
export interface Exchanger {
  clientId: string;
  epochs: Epochs;
}

/** An exchange stores no consent, so this is how the user's account page learns of the client. */
export function exchangerWrites(token: AccessToken): Write[] {
  const { clientId, userId, epochs, expiresAt } = token;
  const own = token.delegations?.findLast((it) => it.userId === userId && it.clientId === clientId);
  if (!own) return [];
  const { tenant, client } = epochs;
  const exchanger: Exchanger = {
    clientId,
    epochs: { tenant, client, user: own.userEpoch, consent: own.consentEpoch },
  };
  const member = JSON.stringify(exchanger);
  return [{ op: 'add', key: sets.exchangers(own.userId), member, expiresAt }];
}

export function exchangerOf(member: string): Exchanger {
  return JSON.parse(member) as Exchanger;
}
