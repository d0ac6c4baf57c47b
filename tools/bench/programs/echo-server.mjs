// Echoes WebSocket frames of up to 125 bytes, on raw sockets to cost little. Any other request gets 200.
import { createHash } from 'node:crypto';
import { createServer } from 'node:net';

const ACCEPT_SUFFIX = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const MASKED_HEAD_BYTES = 6;

createServer({ noDelay: true }, (socket) => {
  let head = '';
  socket.on('error', () => {});
  socket.on('data', function readHead(chunk) {
    head += chunk;
    if (!head.includes('\r\n\r\n')) return;
    socket.off('data', readHead);
    const key = /^sec-websocket-key: *(\S+)/im.exec(head)?.[1];
    if (!key) return socket.end('HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n');
    const accept = createHash('sha1').update(`${key}${ACCEPT_SUFFIX}`).digest('base64');
    const headers = `Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Accept: ${accept}`;
    socket.write(`HTTP/1.1 101 Switching Protocols\r\n${headers}\r\n\r\n`);
    echoFrames(socket);
  });
}).listen({ host: '127.0.0.1', port: Number(process.env.PORT), backlog: 4096 });

function echoFrames(socket) {
  let rest;
  socket.on('data', (chunk) => {
    rest = rest ? Buffer.concat([rest, chunk]) : chunk;
    while (rest?.length >= MASKED_HEAD_BYTES) {
      const length = rest[1] & 0x7f;
      const end = MASKED_HEAD_BYTES + length;
      if (rest.length < end) return;
      const frame = Buffer.allocUnsafe(2 + length);
      frame[0] = rest[0];
      frame[1] = length;
      for (let at = 0; at < length; at++) frame[2 + at] = rest[MASKED_HEAD_BYTES + at] ^ rest[2 + (at & 3)];
      socket.write(frame);
      rest = rest.length === end ? undefined : rest.subarray(end);
    }
  });
}
