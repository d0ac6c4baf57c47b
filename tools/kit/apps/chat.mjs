// A Socket.IO server with no shared store: a session exists only in the replica that opened it.
import { createServer } from 'node:http';
import { Server } from 'socket.io';

const server = createServer((_, response) => response.end('pong'));
new Server(server).on('connection', (socket) => socket.on('who', (answer) => answer(process.pid)));
server.listen(Number(process.env.PORT), '127.0.0.1');
