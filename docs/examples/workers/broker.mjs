// Hands out jobs. They are files in a folder that the brokers of all releases share.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const folder = process.argv[2];
for (const state of ['new', 'waiting', 'taken']) mkdirSync(`${folder}/${state}`, { recursive: true });

function add(queue, body) {
  const id = `${queue}.${Date.now()}.${randomUUID()}`;
  writeFileSync(`${folder}/new/${id}`, body);
  renameSync(`${folder}/new/${id}`, `${folder}/waiting/${id}`);
}

function take(queue) {
  for (const id of readdirSync(`${folder}/waiting`).filter((name) => name.startsWith(`${queue}.`))) {
    try {
      renameSync(`${folder}/waiting/${id}`, `${folder}/taken/${id}`);
      return { id, body: readFileSync(`${folder}/taken/${id}`, 'utf8') };
    } catch (error) {
      // Another release's broker was first.
      if (error.code !== 'ENOENT') throw error;
    }
  }
}

function finish(id) {
  rmSync(`${folder}/taken/${id}`, { force: true });
}

createServer(async (request, response) => {
  const [, action, name] = /^\/(add|take|finish)\/(\w[\w.-]*)$/.exec(request.url) ?? [];
  if (!action) return response.writeHead(404).end();
  const result = { add, take, finish }[action](name, await text(request));
  response.end(JSON.stringify(result ?? null));
}).listen(process.env.PORT, '127.0.0.1');
