import uPlot from 'uplot';
import { compact, timeOfDay, UNKNOWN } from '../format.js';
import type { Mark } from '../timeline.js';

export interface Series {
  label: string;
  /** The name of a CSS variable, which holds six hex digits. */
  colour: string;
  shape: keyof typeof SHAPES;
  values: (number | null)[];
}

const HEIGHT = 140;
const FONT_PX = 11;
const LONGEST_LABEL = 16;
const TICK_SECONDS = [15, 30, 60, 120, 300, 600];
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
const HALF_A_TIME_PX = 24;

const css = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const font = (scale: number): string => `${FONT_PX * scale}px ${getComputedStyle(document.body).fontFamily}`;

const SHAPES = {
  line: () => ({ width: 1.5 }),
  area: (colour) => ({ width: 1.5, fill: () => `${css(colour)}22` }),
  // A second with no error draws nothing.
  bars: (colour) => ({ width: 0, fill: () => css(colour), paths: uPlot.paths.bars?.({ size: [0.8, 6, 2] }) }),
} satisfies Record<string, (colour: string) => uPlot.Series>;

/** Values over time, with a dashed line at each switch. Its legend has the values under the pointer, or the newest. */
export class Chart {
  #plot: uPlot | undefined;
  #labels = '';
  #marks: Mark[] = [];

  constructor(
    private readonly container: HTMLElement,
    private readonly format: (value: number) => string,
  ) {
    new ResizeObserver(() => requestAnimationFrame(() => this.#plot?.setSize(this.#size))).observe(container);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw());
  }

  show(seconds: number[], series: Series[], marks: Mark[]): void {
    const data: uPlot.AlignedData = [seconds, ...series.map(({ values }) => values)];
    const labels = JSON.stringify(series.map(({ label }) => label));
    this.#marks = marks;
    if (this.#plot && labels === this.#labels) return this.#plot.setData(data);
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(series), data, this.container);
    this.#labels = labels;
  }

  get #size(): { width: number; height: number } {
    return { width: this.container.clientWidth, height: HEIGHT };
  }

  #options(series: Series[]): uPlot.Options {
    const axis = { stroke: () => css('quiet'), font: font(1), ticks: { show: false } };
    const line = ({ label, colour, shape }: Series): uPlot.Series => ({
      label,
      stroke: () => css(colour),
      ...SHAPES[shape](colour),
      points: { show: false },
      value: (plot, value: number | null, index, pointedAt) => {
        const shown = pointedAt === null ? plot.data[index]?.at(-1) : value;
        return typeof shown === 'number' ? this.format(shown) : UNKNOWN;
      },
    });
    return {
      ...this.#size,
      padding: [18, 4, 0, 0],
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      legend: { markers: { width: 0, fill: (_, index) => `var(--${series[index - 1]?.colour})` } },
      scales: { y: { range: (_plot, _min, max) => uPlot.rangeNum(0, Math.max(max, 2), 0.1, true) } },
      series: [{}, ...series.map(line)],
      axes: [
        {
          ...axis,
          size: 26,
          gap: 8,
          space: 76,
          incrs: TICK_SECONDS,
          grid: { show: false },
          values: (plot, ticks) => ticks.map((second) => (fits(plot, second) ? timeOfDay(second * 1000) : '')),
        },
        {
          ...axis,
          size: 36,
          space: 24,
          incrs: WHOLE_STEPS,
          grid: { stroke: () => css('rule'), width: 1 },
          values: (_, ticks) => ticks.map(compact),
        },
      ],
      hooks: { draw: [(plot) => drawMarks(plot, this.#marks)] },
    };
  }
}

function fits(plot: uPlot, second: number): boolean {
  return plot.valToPos(second, 'x') + HALF_A_TIME_PX < plot.bbox.width / uPlot.pxRatio;
}

/** Where labels would overlap, the newer one is written. */
function drawMarks(plot: uPlot, marks: Mark[]): void {
  const { ctx, bbox } = plot;
  const scale = uPlot.pxRatio;
  let freeUpTo = bbox.left + bbox.width;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = css('quiet');
  ctx.lineWidth = scale;
  ctx.setLineDash([3 * scale, 3 * scale]);
  ctx.font = font(scale);
  ctx.textAlign = 'left';
  ctx.textBaseline = 'bottom';
  for (const { second, label } of marks.toReversed()) {
    const x = Math.round(plot.valToPos(second, 'x', true));
    if (!(x >= bbox.left && x <= bbox.left + bbox.width)) continue;
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    const text = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
    const { width } = ctx.measureText(text);
    const left = Math.max(0, Math.min(x - width / 2, bbox.left + bbox.width - width));
    if (left + width > freeUpTo + 1) continue;
    ctx.fillText(text, left, bbox.top - 3 * scale);
    freeUpTo = left - 6 * scale;
  }
  ctx.restore();
}
