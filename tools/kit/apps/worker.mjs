// A job worker that keeps its own record of what it does. On SIGTERM it finishes the job in hand.
// A job lasts while the file `busy` is in the release's folder.
import { appendFileSync, existsSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const who = { id: process.env.ROLLBRIDGE_PROCESS_ID, release: basename(process.cwd()), pid: process.pid };
const record = (event) => appendFileSync(process.env.JOURNAL, `${JSON.stringify({ ...who, event })}\n`);

let stopping = false;
process.on('SIGTERM', () => {
  record('asked to stop');
  stopping = true;
});
record('started');
console.log(`${who.id} of ${who.release} is up`);
while (!stopping) {
  if (existsSync('busy')) {
    record('job begun');
    while (existsSync('busy')) await delay(10);
    record('job finished');
  }
  await delay(10);
}
record('exiting');
