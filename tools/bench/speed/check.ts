// wrk reads no answer closely, so a proxy that answered wrongly would only look fast.
import { deepStrictEqual, match, strictEqual } from 'node:assert';
import { openWebSocket, send } from '../../kit/http.ts';
import { PATH } from '../rig/clients.ts';

export async function checkResponse({ port, isProxy }, { headers, body, answer, chunked }) {
  const signal = AbortSignal.timeout(10_000);
  const response = await send(port, PATH, { method: body ? 'POST' : 'GET', headers, body, signal });
  deepStrictEqual(
    {
      status: response.status,
      bodyIsIntact: response.text === answer,
      contentLength: response.headers['content-length'],
      transferEncoding: response.headers['transfer-encoding'],
      closes: response.headers.connection === 'close',
    },
    {
      status: 200,
      bodyIsIntact: true,
      contentLength: chunked ? undefined : String(answer.length),
      transferEncoding: chunked ? 'chunked' : undefined,
      closes: headers.Connection === 'close',
    },
  );
  if (!isProxy) return;
  const forwarded = await send(port, '/forwarded', { signal });
  match(forwarded.text, new RegExp(`^127.0.0.1 http 127.0.0.1:${port} ${port}$`));
}

export async function checkEcho({ port }) {
  const socket = await openWebSocket(port);
  strictEqual(await socket.ask('an echo'), 'an echo');
  void socket.close();
}
