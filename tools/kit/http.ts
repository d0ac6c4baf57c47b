import { once } from 'node:events';
import { request } from 'node:http';
import { WebSocket } from 'ws';

/** One request, never retried. Without an agent it has a connection of its own. */
export function send(port, path = '/', { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = request({ host: '127.0.0.1', port, path, agent: false, ...options }, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('error', reject).on('end', () => {
        const { statusCode: status, headers } = response;
        resolve({ status, headers, text, reused: outgoing.reusedSocket, json: () => JSON.parse(text) });
      });
    });
    outgoing.on('error', reject).end(body);
  });
}

/** `ask` resolves with the app's echo, which starts with its release. `closed` resolves with the close code. */
export async function openWebSocket(port, path = '/socket') {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`);
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', resolve));
  await once(socket, 'open');
  const ask = (text) =>
    new Promise((resolve, reject) => {
      const onClose = (code) => reject(new Error(`The WebSocket closed with code ${code}`));
      socket.once('close', onClose).once('message', (data) => {
        socket.off('close', onClose);
        resolve(String(data));
      });
      socket.send(text, (error) => error && reject(error));
    });
  return { ask, closed, close: () => (socket.close(1000), closed) };
}

/** `received` grows with each event. */
export async function openEventStream(port) {
  const outgoing = request({ host: '127.0.0.1', port, path: '/events', agent: false }).end();
  const [response] = await once(outgoing, 'response');
  const stream = { received: [], ended: false, close: () => outgoing.destroy() };
  response.on('data', (chunk) => stream.received.push(...String(chunk).match(/(?<=data: ).*/g)));
  response.on('error', () => {}).on('close', () => (stream.ended = true));
  return stream;
}
