// Takes jobs from the queue that has its process's name, and posts each to a URL.
import { setTimeout as delay } from 'node:timers/promises';
import { askBroker } from './ask-broker.mjs';

const { CUTOVER_PROCESS_ID: queue, CUTOVER_RELEASE_ID: release } = process.env;

// Either signal means: finish the job in hand, then exit.
let takesJobs = true;
for (const signal of ['SIGTERM', 'SIGUSR2']) process.on(signal, () => (takesJobs = false));

while (takesJobs) {
  const job = await askBroker(`take/${queue}`);
  if (job) {
    const response = await fetch(process.argv[2], {
      method: 'POST',
      headers: { 'x-release': release },
      body: job.body,
    });
    console.log(`${job.id}: ${response.status} ${await response.text()}`);
    await askBroker(`finish/${job.id}`);
  } else {
    await delay(100);
  }
}
