import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer as createHttpServer, type RequestListener } from 'node:http';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import type { Address } from '../../src/index.js';
import { Wire } from './wire.js';

export const ANY_PORT = { host: '127.0.0.1', port: 0 };

/** An app whose every byte the test writes. */
export async function rawApp(id = 'app', where: Address = ANY_PORT) {
  const wires: Wire[] = [];
  const server = createServer((socket) => wires.push(new Wire(socket)));
  let taken = 0;
  async function accept() {
    while (wires.length <= taken) await once(server, 'connection');
    return wires[taken++];
  }
  return { ...(await serve(id, server, where)), wires, accept };
}

/** Answers with its id, records the bodies it is sent, and echoes WebSocket messages as `id:message`. */
export async function httpApp(id: string, where: Address = ANY_PORT, handler?: RequestListener) {
  const bodies: string[] = [];
  const record: RequestListener = async (request, response) => {
    const body = await text(request).catch(() => '');
    if (body) bodies.push(body);
    response.end(id);
  };
  const server = createHttpServer(handler ?? record);
  const closeCodes: number[] = [];
  new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('message', (message) => socket.send(`${id}:${message}`)).on('close', (code) => closeCodes.push(code));
  });
  return { ...(await serve(id, server, where)), bodies, closeCodes };
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'proxy-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function serve(id: string, server: Server, where: Address) {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  await once(server.listen(where), 'listening');
  const address = 'path' in where ? where : { host: where.host, port: (server.address() as AddressInfo).port };
  /** As abrupt as the death of a process. */
  function kill() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(kill);
  return { id, address, target: { id, address }, kill };
}
