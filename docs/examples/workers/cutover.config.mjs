export default {
  application: 'shop',
  proxy: { port: 8182 },
  processes: [
    // Each release has its own, started first and stopped after its last worker.
    {
      id: 'broker',
      policy: 'service',
      deployStrategy: 'handoff',
      command: ['node', 'broker.mjs', '{{env.QUEUE_FOLDER}}'],
      port: { from: 7300, to: 7319 },
      health: { type: 'tcp' },
    },
    // Long jobs: asked to stop at the switch, and never killed.
    {
      id: 'exports',
      command: ['node', 'worker.mjs', '{{env.DELIVERY_URL}}'],
      replicas: 2,
      nonBlockingDrain: true,
      gracefulStopMs: 'indefinite',
    },
    // Short jobs: told to take no more, given two minutes, and then stopped.
    {
      id: 'mail',
      command: ['node', 'worker.mjs', '{{env.DELIVERY_URL}}'],
      nonBlockingDrain: true,
      lifecycle: { quietCommand: 'kill -USR2 "$CUTOVER_PID"', drainTimeoutMs: '2m' },
      gracefulStopMs: '10s',
    },
    { id: 'web', policy: 'proxied', command: ['node', 'web.mjs'] },
    // Two of these would queue each report twice.
    { id: 'scheduler', policy: 'singleton', command: ['node', 'scheduler.mjs'] },
  ],
};
