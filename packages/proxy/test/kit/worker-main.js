import { runWorker } from '@cutover/proxy/worker';

const [controlPath, build, adoptionTimeoutMs] = process.argv.slice(2);
await runWorker({ fd: 3, controlPath, build, adoptionTimeoutMs: Number(adoptionTimeoutMs) });
