import type { Counters, Latency } from './counters.js';

export interface Exposed {
  startedAt: string;
  totals: Counters;
  releases: ({ releaseId: string; state: string } & Counters)[];
  processes: {
    id: string;
    releaseId: string | null;
    restarts: number;
    cpuSeconds: number | null;
    rssBytes: number | null;
  }[];
  accessLog: { droppedLines: number };
}

type Labels = Record<string, string>;

interface Value {
  labels: Labels;
  value: number;
  metricName?: string;
}

/** A metric as prom-client passes it between processes, which is its way to take a histogram that is counted already. */
interface Family {
  name: string;
  help: string;
  type: 'counter' | 'gauge' | 'histogram';
  values: Value[];
  aggregator: 'sum';
}

/** Version 0.0.4 of the text format. Two processes with the same id and release are added up. */
export async function toPrometheus({ startedAt, totals, releases, processes, accessLog }: Exposed): Promise<string> {
  const { AggregatorRegistry } = (await import('prom-client')).default;
  const only = (value: number): Value[] => [{ labels: {}, value }];
  const states = releases.map(({ releaseId, state }) => ({ labels: { release: releaseId, state }, value: 1 }));
  const families = [
    family('cutover_start_time_seconds', 'gauge', 'Since when the totals count.', only(Date.parse(startedAt) / 1000)),
    ...trafficFamilies('cutover', [[{}, totals]]),
    ...trafficFamilies(
      'cutover_release',
      releases.map((release) => [{ release: release.releaseId }, release]),
    ),
    family('cutover_release_state', 'gauge', 'Is 1 for the state that a release is in.', states),
    ...processFamilies(processes),
    family('cutover_access_log_dropped_lines_total', 'counter', 'Lines not written.', only(accessLog.droppedLines)),
  ];
  return AggregatorRegistry.aggregate([families.filter(({ values }) => values.length > 0)]).metrics();
}

function trafficFamilies(prefix: string, series: [Labels, Counters][]): Family[] {
  const each = (key: 'inFlight' | 'proxyErrors' | 'retries' | 'failovers'): Value[] =>
    series.map(([labels, counters]) => ({ labels, value: counters[key] }));
  const byStatus = series.flatMap(([labels, { statuses }]) =>
    Object.entries(statuses).map(([status, value]) => ({ labels: { ...labels, status }, value })),
  );
  const duration = `${prefix}_request_duration_seconds`;
  const buckets = series.flatMap(([labels, { latency }]) => histogramValues(duration, labels, latency));
  return [
    family(`${prefix}_requests_total`, 'counter', 'Requests, by the class of the status that they got.', byStatus),
    family(`${prefix}_requests_in_flight`, 'gauge', 'Requests that have not ended.', each('inFlight')),
    family(
      `${prefix}_proxy_errors_total`,
      'counter',
      'Requests with no whole answer from an app.',
      each('proxyErrors'),
    ),
    family(`${prefix}_retries_total`, 'counter', 'Requests tried again on the same release.', each('retries')),
    family(`${prefix}_failovers_total`, 'counter', 'Requests passed on to another release.', each('failovers')),
    family(duration, 'histogram', 'Time from the head of a request to that of its response.', buckets),
  ];
}

function histogramValues(name: string, labels: Labels, { boundsMs, counts, sumMs }: Latency): Value[] {
  let total = 0;
  const buckets = counts.map((count, bucket) => {
    const boundMs = boundsMs[bucket];
    const le = boundMs === undefined ? '+Inf' : String(boundMs / 1000);
    return { metricName: `${name}_bucket`, labels: { ...labels, le }, value: (total += count) };
  });
  return [
    ...buckets,
    { metricName: `${name}_sum`, labels, value: sumMs / 1000 },
    { metricName: `${name}_count`, labels, value: total },
  ];
}

function processFamilies(processes: Exposed['processes']): Family[] {
  const each = (key: 'restarts' | 'cpuSeconds' | 'rssBytes'): Value[] =>
    processes.flatMap(({ id, releaseId, [key]: value }) =>
      value === null ? [] : [{ labels: { process: id, release: releaseId ?? '' }, value }],
    );
  return [
    family('cutover_process_restarts_total', 'counter', 'Restarts of a process.', each('restarts')),
    family('cutover_process_cpu_seconds_total', 'counter', 'CPU time of a process tree.', each('cpuSeconds')),
    family('cutover_process_resident_memory_bytes', 'gauge', 'Resident memory of a process tree.', each('rssBytes')),
  ];
}

function family(name: string, type: Family['type'], help: string, values: Value[]): Family {
  return { name, help, type, values, aggregator: 'sum' };
}
