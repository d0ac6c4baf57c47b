import { succeed } from '../../kit/processes.ts';
import { programPath } from './sites.ts';

export const PATH = '/products/42?ref=home';

export function runWrk(port, { connections, headers = {}, body }, seconds) {
  return reportOf('wrk', seconds, [
    ...['--threads', 1, '--connections', connections, '--duration', seconds, '--timeout', seconds + 1],
    ...Object.entries(headers).flatMap(([name, value]) => ['--header', `${name}: ${value}`]),
    ...['--script', programPath('report.lua'), `http://127.0.0.1:${port}${PATH}`],
    ...(body ? ['--', body] : []),
  ]);
}

export function runEchoClient(port, { connections }, seconds) {
  return reportOf(process.execPath, seconds, [programPath('echo-client.mjs'), port, connections, seconds]);
}

async function reportOf(program, seconds, args) {
  const output = await succeed(program, args.map(String), { timeout: (seconds + 30) * 1000 });
  const report = JSON.parse(output.trim().split('\n').at(-1));
  return report.requests > 0 ? report : { ...report, p50Ms: Infinity, p99Ms: Infinity };
}
