import { onTestFinished } from 'vitest';
import { ReverseProxy, type Address, type ProxySettings, type RoutingTable, type Target } from '../../src/index.js';
import { ANY_PORT, rawApp } from './apps.js';
import { LANE } from './lane.js';
import { dial, get, SWITCHING, UPGRADE } from './wire.js';

export const NOTHING_OPEN = { http: 0, websocket: 0 };

export async function startProxy(targets?: Target[], settings: ProxySettings = {}, where: Address = ANY_PORT) {
  const proxy = new ReverseProxy({ ...LANE, ...settings });
  const configure = proxy.configure.bind(proxy);
  proxy.configure = (next) => configure({ ...LANE, ...next });
  onTestFinished(() => proxy.destroy());
  let version = 0;
  const route = (table: Omit<RoutingTable, 'version'>) => proxy.route({ version: ++version, ...table });
  const switchTo = (...next: Target[]) => route({ targets: next });
  if (targets) switchTo(...targets);
  const address = await proxy.listen(where);
  const send = async (text: string) => (await dial(address)).send(text);
  const ask = async (text = get()) => (await send(text)).response();
  const countsOf = (id: string) => proxy.traffic().targets[id];

  /** Who answers each request, asked in turn on one connection. */
  async function answersTo(requests: string[]) {
    const [client, bodies] = [await dial(address), [] as string[]];
    for (const request of requests) bodies.push((await client.send(request).response()).body);
    return bodies;
  }
  return { proxy, address, route, switchTo, send, ask, answersTo, countsOf };
}

export async function startWithTable(table: Omit<RoutingTable, 'version'>, settings: ProxySettings = {}) {
  const front = await startProxy(undefined, settings);
  front.route(table);
  return front;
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
