// The app that `cutover demo` deploys. Its folder's name is its version. It does nothing to help a deploy.
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename } from 'node:path';
import { WebSocketServer } from 'ws';

const version = basename(process.cwd());
if (version.includes('broken')) {
  console.error("Error: Cannot find module './checkout.js'");
  process.exit(1);
}

const server = createServer((request, response) => {
  if (request.method === 'GET' && existsSync('sick')) response.statusCode = 500;
  request.resume().on('end', () => setTimeout(() => response.end(version), 5));
});
new WebSocketServer({ server }).on('connection', (socket) => {
  socket.on('error', () => undefined).on('message', () => socket.send(version));
});
server.listen(Number(process.env.PORT), '127.0.0.1');
