import { hostname, userInfo } from 'node:os';
import type { Config } from '@cutover/config';
import type { Status } from '@cutover/protocol/client';
import { paint, plain } from '../print/text.js';

export interface DashboardLink {
  url: string;
  /** The Unix socket, which a browser reaches only through the tunnel. */
  socket: string | null;
  /** The command that makes `url` work on another machine. */
  tunnel: string | null;
}

const SUGGESTED_PORT = 9100;
const LOOPBACK = /^(127\.|localhost$|\[::1\]$)/;
const EVERY_ADDRESS = ['0.0.0.0', '[::]'];

export function linkTo({ url, socket }: NonNullable<Status['admin']>, token: string | undefined): DashboardLink {
  // A browser sends a fragment to no server, so it ends up in no access log.
  const fragment = token === undefined ? '' : `#${new URLSearchParams({ token }).toString()}`;
  const { hostname: host, port } = new URL(url ?? `http://127.0.0.1:${SUGGESTED_PORT}`);
  const address = `${EVERY_ADDRESS.includes(host) ? hostname() : host}:${port || 80}`;
  const forward = socket ? `${SUGGESTED_PORT}:${socket}` : `${port || 80}:${address}`;
  const tunnel = `ssh -N -L ${quoted(forward)} ${quoted(`${userInfo().username}@${hostname()}`)}`;
  return { url: `http://${address}/${fragment}`, socket, tunnel: LOOPBACK.test(host) ? tunnel : null };
}

export function describeLink({ url, socket, tunnel }: DashboardLink): string {
  const link = paint('bold', plain(url));
  if (!tunnel) return `${link}\n\nThe browser's address must be in admin.allow.`;
  const why = socket
    ? 'The dashboard is on a Unix socket. Run this on the machine with the browser, and then open the link:'
    : 'The dashboard listens on this machine only. From another, run this there, and then open the link:';
  return `${link}\n\n${why}\n\n  ${plain(tunnel)}`;
}

export function noListener({ admin, path }: Config, problems: string[]): Error {
  const failure = problems.find((problem) => problem.startsWith('The admin API'));
  const message = admin
    ? (failure ?? 'The daemon has not opened the admin API yet. It takes "admin" from the config at the next deploy.')
    : [
        `The dashboard needs the admin API. Add this to ${path}, and deploy:`,
        `  "admin": { "port": ${SUGGESTED_PORT}, "token": "TOKEN" }`,
        'For TOKEN, take what "openssl rand -hex 16" prints, or {{env.NAME}} for a variable of the daemon.',
      ].join('\n\n');
  return Object.assign(new Error(message), { code: 'NO_ADMIN' });
}

function quoted(word: string): string {
  return /^[\w@:./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
