// Writes schema.json and the key tables of docs/config.md from the schema.
import { readFileSync, writeFileSync } from 'node:fs';
import { keyTables, publishedSchema } from '../dist/schema/published.js';

writeFileSync(new URL('../schema.json', import.meta.url), JSON.stringify(publishedSchema(), null, 2));

const page = new URL('../../../docs/config.md', import.meta.url);
const tables = keyTables();
const marked = /(<!-- keys: (\w+) -->)[^]*?(<!-- end -->)/g;
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(marked, (_, start, name, end) => `${start}\n\n${tables[name]}\n\n${end}`),
);
