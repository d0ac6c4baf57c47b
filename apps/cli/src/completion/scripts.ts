import type { Command } from '@oclif/core';

interface Entry {
  /** The words typed so far, such as `` or `plugins`. */
  after: string;
  words: string[];
}

export function bashScript(commands: Command.Loadable[]): string {
  return `# Load with: source <(cutover completion bash)
_cutover() {
  local typed="" word words=""
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == -* ]] && break
    typed="\${typed:+$typed }$word"
  done
${cases(commands, '"${COMP_WORDS[COMP_CWORD-1]}"')}
  COMPREPLY=($(compgen -W "$words" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _cutover cutover`;
}

export function zshScript(commands: Command.Loadable[]): string {
  return `#compdef cutover
# Load with: source <(cutover completion zsh)
_cutover() {
  local typed="" word previous="\${words[CURRENT-1]}"
  for word in "\${(@)words[2,CURRENT-1]}"; do
    [[ $word == -* ]] && break
    typed="\${typed:+$typed }$word"
  done
${cases(commands, '"$previous"').replaceAll('words=', 'word=')}
  if [[ -n $word ]]; then compadd -- \${=word}; else _files; fi
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -u -D; }
compdef _cutover cutover`;
}

/** Sets `words`. After a flag that takes a value it is that flag's choices, or empty, which means file names. */
function cases(commands: Command.Loadable[], previous: string): string {
  const shown = commands.filter(({ hidden }) => !hidden);
  const valued = shown.flatMap(({ id, flags }) =>
    Object.entries(flags).flatMap(([name, flag]): Entry[] => {
      if (flag.type !== 'option' || flag.hidden) return [];
      const spellings = [`--${name}`, ...(flag.char ? [`-${flag.char}`] : [])];
      return spellings.map((spelling) => ({ after: `${spaced(id)}/${spelling}`, words: [...(flag.options ?? [])] }));
    }),
  );
  const line = (pattern: string, words: string[]): string =>
    `    ${pattern}) words="${words.filter(isPlain).join(' ')}" ;;`;
  return [
    `  case "$typed"/${previous} in`,
    ...valued.filter(({ after }) => isPlain(after)).map(({ after, words }) => line(`"${after}"`, words)),
    ...entriesOf(shown)
      .filter(({ after }) => isPlain(after))
      .map(({ after, words }) => line(`"${after}"/*`, words)),
    line('*', []),
    '  esac',
  ].join('\n');
}

function entriesOf(commands: Command.Loadable[]): Entry[] {
  const words = new Map<string, Set<string>>();
  const offer = (after: string, more: readonly string[]): unknown =>
    words.set(after, new Set([...(words.get(after) ?? []), ...more]));
  for (const { id, flags, args } of commands) {
    const parts = spaced(id).split(' ');
    parts.forEach((part, index) => offer(parts.slice(0, index).join(' '), [part]));
    const names = Object.entries(flags).flatMap(([name, { hidden }]) => (hidden ? [] : `--${name}`));
    offer(spaced(id), [...(Object.values(args)[0]?.options ?? []), ...names, '--help']);
  }
  return [...words].map(([after, set]) => ({ after, words: [...set] }));
}

function spaced(id: string): string {
  return id.replaceAll(':', ' ');
}

/** A plugin chooses its own names, and they must not become shell syntax. */
function isPlain(text: string): boolean {
  return /^[\w ./-]*$/.test(text);
}
