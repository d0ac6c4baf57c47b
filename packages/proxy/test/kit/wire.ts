import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import type { Address } from '../../src/index.js';

/** One end of a connection, read as text in which a character is a byte. */
export class Wire {
  readonly socket: Socket;
  readonly ended: Promise<'closed' | 'reset'>;
  unread = '';
  #over = false;
  #wake = () => {};

  constructor(socket: Socket) {
    this.socket = socket.setNoDelay(true).on('error', () => {});
    socket.on('data', (chunk: Buffer) => {
      this.unread += chunk.toString('latin1');
      this.#wake();
    });
    this.ended = new Promise((resolve) => {
      socket.on('close', (failed) => {
        this.#over = true;
        this.#wake();
        resolve(failed ? 'reset' : 'closed');
      });
    });
  }

  send(text: string) {
    this.socket.write(text, 'latin1');
    return this;
  }

  /** Takes everything up to and including the marker. */
  async through(marker: string) {
    await this.#until(() => this.unread.includes(marker), JSON.stringify(marker));
    return this.take(this.unread.indexOf(marker) + marker.length);
  }

  async take(length: number) {
    await this.#until(() => this.unread.length >= length, `${length} bytes`);
    const taken = this.unread.slice(0, length);
    this.unread = this.unread.slice(length);
    return taken;
  }

  head() {
    return this.through('\r\n\r\n');
  }

  /** A response that has a Content-Length. */
  async response() {
    const head = await this.head();
    const body = await this.take(Number(/\r\ncontent-length: (\d+)/i.exec(head)?.[1]));
    return { status: Number(head.slice(9, 12)), head, body };
  }

  async rest() {
    await this.ended;
    return this.unread;
  }

  async #until(arrived: () => boolean, what: string) {
    while (!arrived()) {
      if (this.#over) throw new Error(`Closed before ${what}, after ${JSON.stringify(this.unread.slice(-300))}`);
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}

export async function dial(address: Address) {
  const socket = connect(address);
  onTestFinished(() => void socket.destroy());
  const wire = new Wire(socket);
  await once(socket, 'connect');
  return wire;
}

export const lines = (...parts: string[]) => `${parts.join('\r\n')}\r\n\r\n`;
export const get = (path = '/', ...fields: string[]) => lines(`GET ${path} HTTP/1.1`, 'Host: site', ...fields);
export const post = (body: string, length = body.length, ...fields: string[]) =>
  lines('POST / HTTP/1.1', 'Host: site', `Content-Length: ${length}`, ...fields) + body;
export const ok = (body = 'ok', ...fields: string[]) =>
  lines('HTTP/1.1 200 OK', ...fields, `Content-Length: ${body.length}`) + body;

export const CHUNKED = lines('HTTP/1.1 200 OK', 'Transfer-Encoding: chunked');
export const UPGRADE = get('/', 'Connection: Upgrade', 'Upgrade: websocket');
export const SWITCHING = lines('HTTP/1.1 101 Switching Protocols', 'Connection: Upgrade', 'Upgrade: websocket');

export function valuesIn(head: string, name: string) {
  const prefix = `${name}: `;
  return head.split('\r\n').flatMap((line) => (line.toLowerCase().startsWith(prefix) ? line.slice(prefix.length) : []));
}
