import { createHash } from 'node:crypto';
import type { ServerResponse } from 'node:http';

/** The page may run its own inline script and style, talk to this listener, and nothing else. */
export function sendPage(response: ServerResponse, html: string): void {
  const hashesOf = (tag: string): string => {
    const elements = [...html.matchAll(new RegExp(`<${tag}\\b[^>]*>([^]*?)</${tag}>`, 'g'))];
    const hashes = elements.map(([, text = '']) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`);
    return hashes.join(' ') || "'none'";
  };
  const policy = [
    "default-src 'none'",
    `script-src ${hashesOf('script')}`,
    `style-src ${hashesOf('style')}`,
    'img-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  const headers = { 'content-security-policy': policy.join('; '), 'referrer-policy': 'no-referrer' };
  response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...headers }).end(html);
}
