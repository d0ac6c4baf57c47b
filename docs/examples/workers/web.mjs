// POST /exports and POST /mail queue a job.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { askBroker } from './ask-broker.mjs';

createServer(async (request, response) => {
  if (request.url === '/ping') return response.end('ok');
  if (request.method !== 'POST' || !['/exports', '/mail'].includes(request.url)) return response.writeHead(404).end();
  try {
    await askBroker(`add${request.url}`, await text(request));
    response.writeHead(202).end();
  } catch {
    response.writeHead(503).end();
  }
}).listen(process.env.PORT, '127.0.0.1');
