import { createRequire } from 'node:module';
import { median } from '../../kit/resources.ts';
import { describeMachine, versionOf } from '../rig/machine.ts';
import { fixed, sum, table, withSpread } from '../rig/print.ts';
import { WORK } from './work.ts';

export const valuesOf = (rounds, figure) => rounds.map((round) => round[figure]);

/** Round by round, since rounds that are close in time share the machine's state. */
export function ratiosOf(rounds, rivalRounds, figure) {
  return rounds.map((round, at) => round[figure] / rivalRounds[at][figure]);
}

export function introduction({ rounds, seconds, profile }) {
  const versions = [
    `nginx ${versionOf('nginx', '-v')}`,
    `HAProxy ${versionOf('haproxy', '-v')}`,
    `Caddy ${versionOf('caddy', 'version')}`,
    `http-proxy ${createRequire(import.meta.url)('http-proxy/package.json').version}`,
    `wrk ${versionOf('wrk', '-v')}`,
  ];
  return [
    `${describeMachine()}, ${versions.join(', ')}.`,
    '',
    `Medians of ${rounds} alternating rounds of ${seconds} s, ± half their range, at 64 connections unless stated.`,
    'Ratios are taken round by round. The proxy has one core, and the client and the app share another: where the',
    "proxy's CPU is well under 100%, that other core set the pace, and CPU per request is the better comparison.",
    'Each round opens its connections anew, which counts in its figures; at 5,000 a round is twice as long.',
    'Memory and the connections not yet accepted are read near its end.',
    'Errors are totals, and a status from 400 up is one.',
    ...(profile ? ['The profiler was on, which slows Cutover.'] : []),
  ].join('\n');
}

export function detailTable(results) {
  const spread = (figure, digits) => (rounds) => withSpread(valuesOf(rounds, figure), digits);
  const middle = (figure, unit) => (rounds) => `${fixed(median(valuesOf(rounds, figure)))}${unit}`;
  const total = (rounds, figure) => fixed(sum(valuesOf(rounds, figure)));
  const ofProxy = (cell) => (rounds) => (rounds[0].cpuMicros === undefined ? '' : cell(rounds));
  const toNginx = (figure) => (rounds) => ratioCell(rounds, results.nginx, figure);
  const columns = {
    'Requests/s': spread('rate', 0),
    '× nginx': toNginx('rate'),
    'CPU µs/request': ofProxy(spread('cpuMicros', 1)),
    'CPU × nginx': ofProxy(toNginx('cpuMicros')),
    'p50 ms': spread('p50Ms', 2),
    'p99 ms': spread('p99Ms', 2),
    'PSS MB': ofProxy(spread('megabytes', 0)),
    'Proxy CPU': ofProxy(middle('cpuPercent', '%')),
    'Other core': middle('loadPercent', '%'),
    Unaccepted: middle('unaccepted', ''),
    'Socket + status errors': (rounds) => `${total(rounds, 'socketErrors')} + ${total(rounds, 'badStatuses')}`,
  };
  const cells = Object.values(columns);
  const rows = Object.entries(results).map(([name, rounds]) => [name, ...cells.map((cell) => cell(rounds))]);
  return table(['Proxy', ...Object.keys(columns)], rows);
}

export function summaryTable(resultsByWork, proxies) {
  const rows = Object.entries(resultsByWork).map(([work, results]) => [
    WORK[work].title,
    ...proxies.map((name) => ratioCell(results[name], results.nginx, 'rate')),
  ]);
  return table(['Work', ...proxies], rows);
}

function ratioCell(rounds, nginxRounds, figure) {
  if (!nginxRounds) return '';
  return rounds === nginxRounds ? '1' : withSpread(ratiosOf(rounds, nginxRounds, figure), 2);
}
