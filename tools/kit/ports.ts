import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

// Each test process has a share of its own, below Cutover's automatic range and the kernel's.
const SHARE = 2000;
const first = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 5) * SHARE;
let offset = randomInt(SHARE);

/** The first of `count` free ports in a row. */
export async function freePort(count = 1) {
  for (;;) {
    if (offset + count > SHARE) offset = 0;
    const ports = Array.from({ length: count }, () => first + offset++);
    if ((await Promise.all(ports.map(canBind))).every(Boolean)) return ports[0];
  }
}

export async function freeRange(count) {
  const from = await freePort(count);
  return { from, to: from + count - 1 };
}

export function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(Boolean(socket.destroy())));
    socket.on('error', () => resolve(false));
  });
}

async function canBind(port) {
  const server = createServer();
  try {
    await once(server.listen(port), 'listening');
    await once(server.close(), 'close');
    return true;
  } catch {
    return false;
  }
}
