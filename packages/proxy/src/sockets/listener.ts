import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import type { Address } from '../routing/table.js';

/** The kernel lowers this to net.core.somaxconn. */
const BACKLOG = 65_535;
/** TCP probes end a silent stream whose client has vanished. */
const PROBE_AFTER_MS = 60_000;

/** Accepts connections for the lanes. An `http.Server` would not do: closing it resets idle connections. */
export class Listener {
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();

  constructor(accept: (socket: Socket) => void) {
    const options = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: PROBE_AFTER_MS };
    this.#server = createServer(options, (socket) => {
      this.#sockets.add(socket);
      socket.on('error', ignore).on('close', () => this.#sockets.delete(socket));
      accept(socket);
    });
    // A failed accept, such as when descriptors run out, costs that connection only.
    this.#server.on('error', ignore);
  }

  async listen(where: Address | { fd: number }): Promise<Address> {
    // For a descriptor, Node reads the backlog only from the second argument, and would otherwise shrink it to 511.
    this.#server.listen(where, BACKLOG);
    await once(this.#server, 'listening');
    const bound = this.#server.address() ?? '';
    return typeof bound === 'string' ? { path: bound } : { host: bound.address, port: bound.port };
  }

  /** Resolves when the last connection has closed. */
  close(): Promise<void> {
    return new Promise((resolve) => this.#server.close(() => resolve()));
  }

  destroyConnections(): void {
    for (const socket of this.#sockets) socket.destroy();
  }
}

function ignore(): void {}
