import { connect } from 'node:net';

const readBuffer = Buffer.alloc(16_384);

/** Opens a WebSocket as a raw socket. `onBytes` hears how many bytes arrive after the handshake. */
export function upgrade(port, onBytes = () => {}) {
  return new Promise((resolve, reject) => {
    let head = '';
    let upgraded = false;
    const callback = (count) => {
      if (upgraded) return void onBytes(count);
      head += readBuffer.toString('latin1', 0, count);
      if (!head.includes('\r\n\r\n')) return;
      upgraded = head.startsWith('HTTP/1.1 101');
      if (upgraded) resolve(socket.setTimeout(0));
      else socket.destroy(new Error(`The upgrade was answered with ${head.split('\r\n')[0]}`));
    };
    const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread: { buffer: readBuffer, callback } });
    socket.setTimeout(10_000, () => socket.destroy(new Error('The upgrade got no answer in 10 s')));
    socket.on('error', reject).on('close', () => reject(new Error('The connection closed during the upgrade')));
    socket.write(
      `GET / HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
        'Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: Y3V0b3Zlci1iZW5jaG1hcg==\r\n\r\n',
    );
  });
}
