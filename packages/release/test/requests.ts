export const process = (id, role, more = {}) => ({
  id,
  role,
  replicas: 1,
  checked: role === 'proxied',
  watched: false,
  nonBlockingDrain: false,
  ...more,
});

export const web = (more = {}) => process('web', 'proxied', { port: { from: 4000, to: 4099 }, ...more });

export const request = (releaseId, processes = [web()], settings = {}) => ({
  releaseId,
  releasePath: `/releases/${releaseId}`,
  revision: releaseId,
  host: '127.0.0.1',
  processes,
  settings: {
    definition: `config-${releaseId}`,
    hooks: [],
    drainTimeoutMs: 60_000,
    retention: { keep: 10, maxAgeMs: 0 },
    ...settings,
  },
});
