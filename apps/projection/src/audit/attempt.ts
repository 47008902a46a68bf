import { signatureHeaders, type Attempt, type Claimed, type Outcome } from '@grantlog/audit';
import { OutboundError, type OutboundRequest } from '@grantlog/outbound';
import type { Platform } from '@grantlog/service';
import { withJitter } from '../delivery/dispatcher.ts';
import { logoutRequest } from './logout.ts';

const TIMEOUT_MS = 10_000;

/** The request to send, or why there will never be one. */
function webhookRequest({ cipher }: Platform, delivery: Claimed): OutboundRequest | string {
  const { webhook, json: body, eventId: id } = delivery;
  if (!webhook) return 'The webhook was deleted';
  if (body === null) return 'The event has passed its retention';
  const signature = signatureHeaders(cipher, webhook, { id, body }, new Date());
  return { url: webhook.url, headers: { 'content-type': webhook.mediaType, ...signature }, body };
}

interface Result extends Pick<Attempt, 'httpStatus' | 'error'> {
  final?: true;
}

async function post(platform: Platform, delivery: Claimed, signal: AbortSignal): Promise<Result> {
  try {
    const request =
      delivery.kind === 'logout'
        ? await logoutRequest(platform, delivery)
        : webhookRequest(platform, delivery);
    if (typeof request === 'string') return { error: request, final: true };
    const limits = { timeoutMs: TIMEOUT_MS, maxBytes: 0, signal };
    const { status } = await platform.outbound.request({ ...request, ...limits, method: 'POST' });
    const accepted = status >= 200 && status < 300;
    return { httpStatus: status, error: accepted ? undefined : `The answer was ${status}` };
  } catch (err) {
    if (signal.aborted) return { error: 'Grantlog was stopping' };
    if (err instanceof OutboundError) return { error: err.message };
    platform.logger.error({ err, deliveryId: delivery.id }, 'A delivery could not be prepared');
    return { error: 'Grantlog could not prepare the request' };
  }
}

/** Tries a delivery once, and says what becomes of it. Never rejects. */
export async function attemptDelivery(
  platform: Platform,
  delivery: Claimed,
  signal: AbortSignal,
): Promise<Outcome> {
  const time = new Date().toISOString();
  const startMs = performance.now();
  const { final, ...result } = await post(platform, delivery, signal);
  const attempt = { time, durationMs: Math.round(performance.now() - startMs), ...result };
  if (result.error === undefined) return { delivery, attempt, status: 'delivered' };

  // A stop is no fault of the endpoint's, so it is never the last word.
  const pause = signal.aborted ? 0 : platform.settings.webhookRetrySeconds[delivery.tries];
  if (final || pause === undefined) return { delivery, attempt, status: 'failed' };
  return {
    delivery,
    attempt,
    status: 'pending',
    retrySeconds: withJitter(pause),
  };
}
