import { once } from 'node:events';
import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { connect, type Socket } from 'node:net';
import { getCACertificates } from 'node:tls';
import { createGuard, protocolOf, type Peer } from './guard.ts';
import { codeOf, OutboundError } from './outbound-error.ts';
import { createResolver, type Resolve } from './resolve.ts';

const DEFAULT_TIMEOUT_MS = 5000;
const DEFAULT_MAX_BYTES = 64 * 1024;
const MAX_IN_FLIGHT = 512;
const POOL = { keepAlive: true, timeout: 4000, maxFreeSockets: 16, autoSelectFamily: true };

export interface OutboundOptions {
  /** Private IP addresses and CIDR ranges that may be reached, also over plain HTTP. */
  allowedRanges: readonly string[];
  /** Certificate authorities to trust besides Node's own, in PEM. */
  ca?: string | undefined;
  resolve?: Resolve | undefined;
}

export interface OutboundRequest {
  url: string;
  method?: 'GET' | 'POST';
  headers?: Readonly<Record<string, string>>;
  body?: string;
  /** For all of it, from the name look-up to the last byte. */
  timeoutMs?: number;
  /** A longer response fails. With 0, the body is left unread. */
  maxBytes?: number;
  signal?: AbortSignal;
}

export interface OutboundResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

export interface Outbound {
  /** Resolves for any status and follows no redirect. Rejects with an `OutboundError`. */
  request(request: OutboundRequest): Promise<OutboundResponse>;
  /** Why a URL would be refused, as far as can be told without the network. */
  problemWith(url: string): string | undefined;
  /** A TCP connection under the same rules, which ends when the signal aborts. */
  connect(peer: Peer, signal: AbortSignal): Promise<Socket>;
  problemWithPeer(peer: Peer): string | undefined;
  close(): void;
}

async function readBody(response: IncomingMessage, maxBytes: number): Promise<string> {
  if (maxBytes === 0) {
    // A response that has arrived whole leaves its connection fit for the next request.
    if (response.complete) response.resume();
    else response.destroy();
    return '';
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) {
      throw new OutboundError('too_large', `The response is larger than ${maxBytes} bytes`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** The one client for URLs and hosts that tenants supply. Throws on a malformed range. */
export function createOutbound({ allowedRanges, ca, resolve }: OutboundOptions): Outbound {
  const guard = createGuard(allowedRanges, resolve ?? createResolver());
  const trust = ca === undefined ? {} : { ca: [...getCACertificates(), ca] };
  const plain = new http.Agent({ ...POOL, lookup: guard.lookupFor('http:') });
  const secure = new https.Agent({ ...POOL, ...trust, lookup: guard.lookupFor('https:') });
  let inFlight = 0;

  function send(request: OutboundRequest, signal: AbortSignal): Promise<IncomingMessage> {
    const url = new URL(request.url);
    const [client, agent] = url.protocol === 'https:' ? [https, secure] : [http, plain];
    const headers = { 'user-agent': 'Grantlog', ...request.headers };
    return new Promise((answer, fail) => {
      let answered = false;
      const sent = client.request(url, { method: request.method, headers, agent, signal });
      sent.on('response', (response) => {
        answered = true;
        answer(response);
      });
      sent.on('upgrade', (response, socket) => {
        socket.destroy();
        fail(new OutboundError('unreachable', `The answer was ${response.statusCode}, an upgrade`));
      });
      sent.on('error', (error) => {
        // The other side may close an idle connection just as it is used again.
        const stale = !answered && sent.reusedSocket && codeOf(error) === 'ECONNRESET';
        if (stale && !signal.aborted) answer(send(request, signal));
        else fail(error);
      });
      sent.end(request.body);
    });
  }

  return {
    problemWith: guard.problemWith,
    problemWithPeer: guard.problemWithPeer,
    async connect(peer, signal) {
      const problem = guard.problemWithPeer(peer);
      if (problem) throw new OutboundError('refused', problem);
      const { host, port } = peer;
      const lookup = guard.lookupFor(protocolOf(peer));
      const socket = connect({ host, port, lookup, signal, autoSelectFamily: true });
      await once(socket, 'connect');
      return socket;
    },
    async request(request) {
      const { timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes = DEFAULT_MAX_BYTES } = request;
      const problem = guard.problemWith(request.url);
      if (problem) throw new OutboundError('refused', problem);
      if (inFlight >= MAX_IN_FLIGHT) {
        throw new OutboundError('unreachable', 'Too many outbound requests are under way');
      }
      const deadline = AbortSignal.timeout(timeoutMs);
      const signal = request.signal ? AbortSignal.any([deadline, request.signal]) : deadline;
      inFlight += 1;
      try {
        const response = await send(request, signal);
        const body = await readBody(response, maxBytes);
        return { status: response.statusCode ?? 0, headers: response.headers, body };
      } catch (error) {
        if (error instanceof OutboundError) throw error;
        if (deadline.aborted)
          throw new OutboundError('timeout', `No answer within ${timeoutMs} ms`);
        throw new OutboundError('unreachable', `The connection failed (${codeOf(error)})`);
      } finally {
        inFlight -= 1;
      }
    },
    close() {
      plain.destroy();
      secure.destroy();
    },
  };
}
