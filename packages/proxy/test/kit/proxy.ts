import { onTestFinished } from 'vitest';
import { ReverseProxy, type Address, type ProxySettings, type Target } from '../../src/index.js';
import { ANY_PORT, rawApp } from './apps.js';
import { dial, SWITCHING, UPGRADE } from './wire.js';

export const NOTHING_OPEN = { http: 0, websocket: 0 };

/** Every in-process test gets its proxy here, so that one change runs them all against another lane. */
export async function startProxy(targets?: Target[], settings: ProxySettings = {}, where: Address = ANY_PORT) {
  const proxy = new ReverseProxy(settings);
  onTestFinished(() => proxy.destroy());
  let version = 0;
  const switchTo = (...next: Target[]) => proxy.route({ version: ++version, targets: next });
  if (targets) switchTo(...targets);
  const address = await proxy.listen(where);
  const send = async (text: string) => (await dial(address)).send(text);
  return { proxy, address, switchTo, send };
}

/** A proxy in front of one raw app. */
export async function startRig(settings: ProxySettings = {}) {
  const app = await rawApp();
  const front = await startProxy([app.target], settings);

  /** Sends on a new connection, and waits until the app has the head on a new one too. */
  async function forward(request: string) {
    const client = await front.send(request);
    const upstream = await app.accept();
    return { client, upstream, head: await upstream.head() };
  }

  async function tunnel() {
    const { client, upstream } = await forward(UPGRADE);
    upstream.send(SWITCHING);
    await client.head();
    return { client, upstream };
  }

  return { ...front, app, forward, tunnel, open: () => front.proxy.connections().app };
}
