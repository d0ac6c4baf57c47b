import { APPS, KILOBYTE, MEGABYTE } from '../rig/apps.ts';
import { runEchoClient, runWrk } from '../rig/clients.ts';
import { checkEcho, checkResponse } from './check.ts';

const BROWSER = {
  'User-Agent': 'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36',
  Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8',
  'Accept-Encoding': 'gzip, deflate, br',
  'Accept-Language': 'en-US,en;q=0.9',
  Connection: 'keep-alive',
  Cookie: 'session=5f2b8c1e9a7d4e3f8b6a0c2d1e4f7a9b; theme=dark; consent=1',
  Referer: 'https://shop.example/',
  'Sec-Fetch-Dest': 'document',
  'Sec-Fetch-Mode': 'navigate',
  'Sec-Fetch-Site': 'same-origin',
  'Upgrade-Insecure-Requests': '1',
};

const get = {
  title: '1 KB GET',
  app: APPS.page,
  connections: 64,
  headers: BROWSER,
  answer: KILOBYTE,
  check: checkResponse,
  client: runWrk,
};

export const WORK = {
  get,
  chunked: { ...get, title: '1 KB GET, chunked', app: APPS.chunkedPage, chunked: true },
  post: {
    ...get,
    title: '1 KB POST',
    app: APPS.form,
    headers: { ...BROWSER, 'Content-Type': 'text/plain' },
    body: KILOBYTE,
  },
  download: { ...get, title: '1 MB download', app: APPS.file, answer: MEGABYTE },
  connect: { ...get, title: 'A connection for each GET', headers: { ...BROWSER, Connection: 'close' } },
  websocket: {
    title: 'WebSocket echo of 64 bytes',
    app: APPS.echo,
    connections: 64,
    upgrades: true,
    check: checkEcho,
    client: runEchoClient,
  },
  'get-10': { ...get, title: '1 KB GET, 10 connections', connections: 10 },
  'get-1000': { ...get, title: '1 KB GET, 1,000 connections', connections: 1000 },
  // Opening this many takes much of a short round.
  'get-5000': { ...get, title: '1 KB GET, 5,000 connections', connections: 5000, stretch: 2 },
};
