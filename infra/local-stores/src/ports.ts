import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

// Below the ports that Linux and macOS give to outgoing connections, above those that browsers block.
const FIRST_PORT = 11_000;
const LAST_PORT = 30_000;
const UDP_PORTS = 1000;
const ATTEMPTS = 500;

/** Rejects with the system's error when a server could not listen there. */
export async function tryListening(port: number, host = LOOPBACK): Promise<void> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  await once(server, 'listening');
  await once(server.close(), 'close');
}

async function holdUdp(port: number): Promise<Socket> {
  const socket = createSocket('udp4').unref();
  try {
    await once(socket.bind({ port, address: LOOPBACK, exclusive: true }), 'listening');
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

async function reservePort(first: number, last: number, offset: number): Promise<number> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const port = randomInt(first, last);
    let reservation: Socket | undefined;
    try {
      reservation = await holdUdp(port + offset);
      if (offset > 0) (await holdUdp(port)).close();
      await tryListening(port);
      return port;
    } catch {
      reservation?.close();
    }
  }
  throw new Error(`No port between ${first} and ${last} is free`);
}

/**
 * A TCP port that no other caller, in any process, is given while this process lives. It is
 * reserved by holding the UDP port of the same number, so it stays ours while its server restarts.
 */
export function freePort(): Promise<number> {
  return reservePort(FIRST_PORT, LAST_PORT, 0);
}

/** The same for a server that needs UDP as well, so its reservation is held in the next range. */
export function freeUdpPort(): Promise<number> {
  return reservePort(LAST_PORT, LAST_PORT + UDP_PORTS, UDP_PORTS);
}

export async function isListening(port: number, host = LOOPBACK): Promise<boolean> {
  const socket = connect(port, host);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
