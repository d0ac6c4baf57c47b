// wrk reads no answer closely, so a proxy that answered wrongly would only look fast.
import { deepStrictEqual, ok, strictEqual } from 'node:assert';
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
  if (isProxy) await checkForwarding(port, { headers, signal });
}

async function checkForwarding(port, options) {
  const answers = [];
  for (let count = 0; count < 3; count++) answers.push((await send(port, '/forwarded', options)).text.split(' '));
  deepStrictEqual(answers[0].slice(0, 4), ['127.0.0.1', 'http', `127.0.0.1:${port}`, String(port)]);
  ok(
    answers.some((answer) => Number(answer[4]) > 1),
    'It reuses no connection to the app.',
  );
}

export async function checkEcho({ port }) {
  const socket = await openWebSocket(port);
  strictEqual(await socket.ask('an echo'), 'an echo');
  void socket.close();
}
