/** `counts` has one entry more than the bounds, and is not cumulative. */
export interface Latency {
  boundsMs: number[];
  counts: number[];
  sumMs: number;
}

/** All but `inFlight` only grow. */
export interface Counters {
  requests: number;
  statuses: Record<'1xx' | '2xx' | '3xx' | '4xx' | '5xx', number>;
  inFlight: number;
  proxyErrors: number;
  retries: number;
  failovers: number;
  latency: Latency;
}

/** A proxy's counters at one moment. */
export interface Reading {
  totals: Counters;
  releases: { release: string; counters: Counters }[];
}
