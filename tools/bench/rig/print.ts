import { median } from '../../kit/resources.ts';

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function fixed(value, digits = 0) {
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** The median, and half the range as a share of it. */
export function withSpread(values, digits = 0) {
  const middle = median(values);
  if (values.length < 2 || middle === 0) return fixed(middle, digits);
  return `${fixed(middle, digits)} ±${fixed(((Math.max(...values) - Math.min(...values)) / 2 / middle) * 100)}%`;
}

/** Markdown, with the first column to the left and the figures to the right. */
export function table(head, rows) {
  const widths = head.map((_, at) => Math.max(3, ...[head, ...rows].map((row) => row[at].length)));
  const rule = widths.map((width, at) => (at === 0 ? '-' : ':').padStart(width, '-'));
  const pad = (cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  return [head, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

export function verdict(met, target, measured) {
  return `- **${met ? 'Met' : 'Missed'}**: ${target}. ${measured}.`;
}
