// The app under test. It has no SIGTERM handler, so a stop that comes early shows as a lost request.
// A release's folder decides how it behaves: see `behaviour.json` below.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const behaviour = existsSync('behaviour.json') ? JSON.parse(readFileSync('behaviour.json', 'utf8')) : {};
const release = basename(process.cwd());
const identity = { release, pid: process.pid };
/** A test makes a running release sick by creating a file of that name in its folder. */
const suffers = (ailment) => existsSync(ailment);

console.log(`starting ${release}`);
if (behaviour.say) console.error(behaviour.say.replace('$SECRET', process.env.SECRET));
if (behaviour.exitCode !== undefined) process.exit(behaviour.exitCode);
while (behaviour.waitFor && !existsSync(behaviour.waitFor)) await delay(10);

const routes = {
  '/ping'(request, response) {
    const { ping = {} } = behaviour;
    if (ping.hang) return;
    if (ping.host && request.headers.host !== ping.host) return response.writeHead(400).end();
    if (suffers('unhealthy') || suffers(`unhealthy-${process.pid}`)) return response.writeHead(500).end();
    response.writeHead(ping.status ?? 200, ping.headers).end('pong');
  },
  '/env': (_, response) => response.end(JSON.stringify({ env: process.env, argv: process.argv.slice(2) })),
  '/headers': (request, response) => response.end(JSON.stringify(request.headers)),
  '/say'(_, response, query) {
    console.log(query.get('text'));
    response.end();
  },
  '/grow'(_, response) {
    globalThis.ballast = Buffer.alloc(300 * 1024 * 1024, 1);
    response.end();
  },
  '/events'(_, response) {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const timer = setInterval(() => response.write(`data: ${release}\n\n`), 20);
    response.on('close', () => clearInterval(timer));
  },
};

async function answer(request, response) {
  let body = '';
  for await (const chunk of request) body += chunk;
  if (request.method === 'POST' && process.env.LEDGER) appendFileSync(process.env.LEDGER, `${body}\n`);
  if (suffers('hanging')) return;
  // Long enough that every switch meets requests in flight.
  await delay(Math.random() * 10);
  response.writeHead(suffers('failing') ? 500 : 200, { 'x-release': release });
  response.end(JSON.stringify({ ...identity, length: body.length }));
}

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://app');
  if (pathname in routes) routes[pathname](request, response, searchParams);
  else answer(request, response).catch(() => response.destroy());
});
let sockets;
server.on('upgrade', async (request, socket, head) => {
  socket.on('error', () => {});
  sockets ??= import('ws').then(({ WebSocketServer }) => new WebSocketServer({ noServer: true }));
  (await sockets).handleUpgrade(request, socket, head, (client) => {
    client.on('error', () => {}).on('message', (data) => client.send(`${release} ${data}`));
  });
});
if (behaviour.listen === false) setInterval(() => {}, 1000);
else if (process.env.LISTEN_ON) server.listen(process.env.LISTEN_ON);
else server.listen(behaviour.port ?? Number(process.env.PORT), behaviour.host ?? '127.0.0.1');
