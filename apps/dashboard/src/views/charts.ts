import { byId, element, fill } from '../dom.js';
import { compact, count, milliseconds, UNKNOWN } from '../format.js';
import { requestsOf, type Sample, sum, type Timeline } from '../timeline.js';
import { Chart, type Series } from './chart.js';
import { colourOf } from './colours.js';

export class Charts {
  readonly #traffic = new Chart(byId('traffic'), count);
  readonly #errors = new Chart(byId('errors'), count);
  readonly #latency = new Chart(byId('latency'), milliseconds);

  show(timeline: Timeline): void {
    const points = timeline.points();
    const seconds = points.map(({ second }) => second);
    const series = (label: string, colour: string, valueOf: (sample: Sample) => number | null): Series => ({
      label,
      colour,
      shape: 'line',
      values: points.map(({ sample }) => (sample ? valueOf(sample) : null)),
    });
    const drawnAs = (shape: Series['shape'], all: Series[]): Series[] => all.map((each) => ({ ...each, shape }));

    const releaseIds = new Set(points.flatMap(({ sample }) => Object.keys(sample?.byRelease ?? {})));
    const traffic = [...releaseIds].map((id) => series(id, colourOf(id), (sample) => requestsOf(sample, id)));
    if (traffic.length === 0) traffic.push(series('requests', 'quiet', ({ requests }) => requests));
    const errors = [
      series('hidden by failover', 'warn', ({ hiddenErrors }) => hiddenErrors),
      series('5xx', 'bad', (sample) => sample.errors),
    ];
    const latency = [
      series('p50', 'latency-50', ({ p50Ms }) => p50Ms),
      series('p95', 'latency-95', ({ p95Ms }) => p95Ms),
      series('p99', 'latency-99', ({ p99Ms }) => p99Ms),
    ];
    this.#traffic.show(seconds, drawnAs('area', traffic), timeline.marks);
    this.#errors.show(seconds, drawnAs('bars', errors), timeline.marks);
    this.#latency.show(seconds, latency, timeline.marks);
    showFigures(timeline);
  }
}

function showFigures(timeline: Timeline): void {
  const [lately, minute] = [timeline.recent(5), timeline.recent(60)];
  const rate = lately.length > 0 ? compact(sum(lately, ({ requests }) => requests) / lately.length) : UNKNOWN;
  const p95Ms = lately.at(-1)?.p95Ms;
  const figure = (id: string, value: string, unit: string): void =>
    fill(byId(`${id}-figure`), [value, element('small', '', ` ${unit}`)]);
  figure('traffic', rate, 'requests a second');
  figure('errors', count(sum(minute, ({ errors }) => errors)), 'in the last minute');
  figure('latency', typeof p95Ms === 'number' ? milliseconds(p95Ms) : UNKNOWN, 'at the 95th percentile');
}
