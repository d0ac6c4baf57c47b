import type { Socket } from 'node:net';

const LINGER_IDLE_MS = 2_000;
const LINGER_TOTAL_MS = 30_000;

/**
 * Sends what is queued and a FIN, then discards input until the peer closes too.
 * Closing with input unread would send a reset, which can cost the peer what it was last sent.
 */
export function closeGently(socket: Socket): void {
  if (!socket.writable) return;
  const destroy = (): void => void socket.destroy();
  const timer = setTimeout(destroy, LINGER_TOTAL_MS);
  socket.once('close', () => clearTimeout(timer));
  socket.end(() => socket.setTimeout(LINGER_IDLE_MS, destroy)).resume();
}

/** Closes so that the peer sees an error. A Unix socket has no reset, and can only be closed. */
export function reset(socket: Socket): void {
  if (socket.writable && socket.localPort !== undefined) socket.resetAndDestroy();
  else socket.destroy();
}
