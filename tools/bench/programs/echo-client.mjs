// Keeps one message in flight on each WebSocket, and prints what report.lua does: echo-client.mjs PORT CONNECTIONS SECONDS
import { setTimeout as delay } from 'node:timers/promises';
import { upgrade } from './upgrade.mjs';

const PAYLOAD_BYTES = 64;
const FRAME = Buffer.concat([Buffer.from([0x82, 0x80 | PAYLOAD_BYTES, 1, 2, 3, 4]), Buffer.alloc(PAYLOAD_BYTES)]);
const ECHO_BYTES = 2 + PAYLOAD_BYTES;

const [port, connections, seconds] = process.argv.slice(2).map(Number);
const latencies = [];
let socketErrors = 0;

const senders = await Promise.all(Array.from({ length: connections }, open));
const began = performance.now();
for (const send of senders) send();
await delay(seconds * 1000);
const elapsed = (performance.now() - began) / 1000;

const sorted = Float64Array.from(latencies).sort();
const [p50Ms, p99Ms] = [0.5, 0.99].map((share) => sorted[Math.floor(sorted.length * share)]);
console.log(JSON.stringify({ requests: sorted.length, seconds: elapsed, p50Ms, p99Ms, socketErrors, badStatuses: 0 }));
process.exit();

async function open() {
  let sentAt = 0;
  let owed = 0;
  const send = () => {
    sentAt = performance.now();
    owed = ECHO_BYTES;
    socket.write(FRAME);
  };
  const socket = await upgrade(port, (count) => {
    owed -= count;
    if (owed > 0) return;
    if (owed < 0) return socket.destroy();
    latencies.push(performance.now() - sentAt);
    send();
  });
  socket.on('close', () => socketErrors++);
  return send;
}
