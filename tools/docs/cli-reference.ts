import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

export const CLI_PAGE = fileURLToPath(new URL('../../docs/cli.md', import.meta.url));
const MANIFEST = new URL('../../apps/cli/oclif.manifest.json', import.meta.url);
const MARKED = /(<!-- commands -->)[^]*?(<!-- end -->)/;

/** The commands of the built CLI, as its help lists them. */
export function builtCommands() {
  return Object.values(JSON.parse(readFileSync(MANIFEST, 'utf8')).commands)
    .filter(({ hidden }) => !hidden)
    .map((command) => ({ ...command, name: command.id.replaceAll(':', ' ') }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The page, with the reference between its markers written anew. */
export async function withReference(page, commands) {
  if (!MARKED.test(page))
    throw new Error(`${CLI_PAGE} has lost its markers. Put "<!-- commands -->" and "<!-- end -->" back.`);
  const filled = page.replace(MARKED, (_, start, end) => paragraphs([start, reference(commands), end]));
  return format(filled, { ...(await resolveConfig(CLI_PAGE)), filepath: CLI_PAGE });
}

function reference(commands) {
  const isShared = (flag) => commands.every(({ flags }) => flags[flag.name]?.summary === flag.summary);
  const ownFlags = (command) => flagsOf(command).filter((flag) => !isShared(flag));
  return paragraphs([
    'Every command takes:',
    table(flagsOf(commands[0]).filter(isShared).map(flagRow)),
    ...commands.map((command) => section(command, ownFlags(command))),
  ]);
}

function section({ name, summary, description, args, examples = [] }, flags) {
  const lines = examples.map((example) => (example.command ?? example).replaceAll('<%= config.bin %>', 'cutover'));
  return paragraphs([
    `### \`cutover ${name}\``,
    prose([summary, description].filter(Boolean).join(' ')),
    table([...Object.values(args).map(argumentRow), ...flags.map(flagRow)]),
    lines.length > 0 && ['```sh', ...lines, '```'].join('\n'),
  ]);
}

function flagsOf({ flags }) {
  return Object.values(flags).filter(({ hidden }) => !hidden);
}

function argumentRow(argument) {
  const name = argument.name.toUpperCase();
  return [argument.required ? name : `[${name}]`, meaningOf(argument)];
}

function flagRow(flag) {
  const { char, name, type, allowNo, helpValue = 'VALUE' } = flag;
  const usage = `${char ? `-${char}, ` : ''}--${allowNo ? '[no-]' : ''}${name}`;
  return [type === 'option' ? `${usage} ${helpValue}` : usage, meaningOf(flag)];
}

function meaningOf({ summary, description, options, default: fallback, required, multiple, exclusive }) {
  const sentences = [
    summary,
    description,
    options && `One of ${options.map((option) => `\`${option}\``).join(', ')}.`,
    fallback !== undefined && `Default: ${fallback}.`,
    required && 'Required.',
    multiple && 'May be repeated.',
    exclusive && `Not together with ${exclusive.map((other) => `--${other}`).join(' or ')}.`,
  ];
  return prose(sentences.filter(Boolean).join(' '));
}

/** Help is plain text, in which Markdown would find markup. */
function prose(text) {
  return text.replace(/`[^`]*`|--[a-z][\w-]*|[*<]/g, (found) => {
    if (found.startsWith('`')) return found;
    return found.startsWith('--') ? `\`${found}\`` : `\\${found}`;
  });
}

function table(rows) {
  const cell = (text) => text.replaceAll('|', '\\|').replaceAll('\n', ' ');
  const lines = rows.map(([usage, meaning]) => `| \`${cell(usage)}\` | ${cell(meaning)} |`);
  return rows.length > 0 && ['| Option | Meaning |', '| --- | --- |', ...lines].join('\n');
}

function paragraphs(parts) {
  return parts.filter(Boolean).join('\n\n');
}
