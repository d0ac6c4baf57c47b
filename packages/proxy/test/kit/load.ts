import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import type { Address } from '../../src/index.js';
import { dial, get, post, valuesIn } from './wire.js';

/** Keep-alive clients, half GET and half POST. They reconnect only when a response says so, and never retry. */
export function startLoad(address: Address, clients = 16) {
  const failures: string[] = [];
  const posted: string[] = [];
  const answers = new Map<string, number>();
  let running = true;

  async function run(index: number) {
    let wire = await dial(address);
    for (let count = 0; running; count++) {
      const body = `${index}-${count}`;
      if (index % 2) posted.push(body);
      const response = await wire.send(index % 2 ? post(body) : get()).response();
      if (response.status !== 200) failures.push(response.head + response.body);
      answers.set(response.body, (answers.get(response.body) ?? 0) + 1);
      if (valuesIn(response.head, 'connection').includes('close')) wire = await dial(address);
    }
    wire.socket.destroy();
  }
  const runs = Array.from({ length: clients }, (_, index) => run(index).catch((error) => failures.push(`${error}`)));
  onTestFinished(() => void (running = false));

  return {
    /** Waits for more answers from that app. */
    async reaches(id: string) {
      const goal = (answers.get(id) ?? 0) + 2 * clients;
      await expect.poll(() => failures.length > 0 || (answers.get(id) ?? 0) >= goal).toBe(true);
    },
    async expectNothingLost(apps: { bodies: string[] }[]) {
      running = false;
      await Promise.all(runs);
      expect(failures).toEqual([]);
      expect(apps.flatMap(({ bodies }) => bodies).sort()).toEqual(posted.sort());
    },
  };
}

export async function openWebSocket(address: Address) {
  const socket = new WebSocket('path' in address ? `ws+unix:${address.path}` : `ws://${address.host}:${address.port}`);
  onTestFinished(() => socket.terminate());
  const closed = new Promise<number>((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  async function echo(message: string) {
    socket.send(message);
    return String((await once(socket, 'message'))[0]);
  }
  return { socket, closed, echo };
}
