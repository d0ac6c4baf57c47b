import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import type { Service } from './conversation.js';
import { listenAt, type SocketFile } from './listen.js';
import { converseInLines, converseInWebSocket } from './transports.js';

const FAREWELL_MS = 1000;

/** Serves the control commands on a Unix socket, as JSON lines or over a WebSocket. */
export class ControlServer {
  readonly #server = createServer({ allowHalfOpen: true }, (socket) => this.#accept(socket));
  readonly #clients = new Set<Socket>();
  #path: string | undefined;

  constructor(private readonly service: Service) {}

  async listen(file: SocketFile): Promise<void> {
    await listenAt(this.#server, file);
    this.#path = file.path;
    // Out of descriptors, say: that client is lost, the server is not.
    this.#server.on('error', () => undefined);
  }

  /** Removes the socket, gives answers that are ready a moment to leave, and drops every client. */
  async close(): Promise<void> {
    if (this.#path) rmSync(this.#path, { force: true });
    this.#path = undefined;
    this.#server.close();
    await new Promise(setImmediate);
    await Promise.all([...this.#clients].map(dismiss));
  }

  #accept(socket: Socket): void {
    this.#clients.add(socket);
    socket.on('error', () => undefined).on('close', () => this.#clients.delete(socket));
    const endUnused = (): void => void socket.end();
    socket.once('end', endUnused).once('data', (first) => {
      socket.off('end', endUnused).pause().unshift(first);
      if (first.toString('latin1', 0, 4) === 'GET ') {
        converseInWebSocket(socket, this.service).catch(() => socket.destroy());
      } else {
        converseInLines(socket, this.service);
        socket.resume();
      }
    });
  }
}

function dismiss(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => socket.destroy(), FAREWELL_MS);
    socket.on('close', () => {
      clearTimeout(timer);
      resolve();
    });
    socket.destroySoon();
  });
}
