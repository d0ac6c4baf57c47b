/** The value of a flag that is needed before any command can parse its flags. */
export function flagIn(argv: string[], name: string, char?: string): string | undefined {
  const attachedForm = new RegExp(`^(?:--${name}=${char ? `|-${char}=?` : ''})(.+)$`, 's');
  for (const [index, word] of argv.entries()) {
    if (word === '--') break;
    if (word === `--${name}` || (char && word === `-${char}`)) return argv[index + 1];
    const [, attached] = attachedForm.exec(word) ?? [];
    if (attached !== undefined) return attached;
  }
  return undefined;
}
