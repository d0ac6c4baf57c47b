// http-proxy with a keep-alive agent and nothing else: plain-http-proxy.mjs PORT APP_PORT
import { Agent, createServer } from 'node:http';
import httpProxy from 'http-proxy';

const [port, appPort] = process.argv.slice(2).map(Number);
const proxy = httpProxy.createProxyServer({
  target: { host: '127.0.0.1', port: appPort },
  agent: new Agent({ keepAlive: true, maxFreeSockets: Infinity }),
  xfwd: true,
});
// It passes Connection on both ways, so a client's "close" would cost it a connection to the app.
const keepAlive = { headers: { connection: 'keep-alive' } };
proxy.on('proxyRes', (response) => delete response.headers.connection);
proxy.on('error', (error, request, response) => response.destroy());

createServer((request, response) => proxy.web(request, response, keepAlive))
  .on('upgrade', (request, socket, head) => proxy.ws(request, socket, head))
  .listen({ host: '127.0.0.1', port, backlog: 4096 });
