import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { type CommandName, commands } from '../commands.js';
import { ControlError } from '../errors.js';

export const MAX_MESSAGE_BYTES = 1024 * 1024;

export interface Request {
  command: CommandName;
  params: Record<string, unknown>;
  wantsStream: boolean;
  clientVersion: unknown;
}

const ajv = new Ajv({ allErrors: true, meta: false, validateSchema: false, allowUnionTypes: true });
const validators = new Map<CommandName, ValidateFunction>();

/** Throws a ControlError that says what is wrong with the message. */
export function parseRequest(line: string): Request | 'cancel' {
  const { command, progress, clientVersion, ...rest } = parseObject(line);
  if (command === 'cancel') return command;
  if (!isCommand(command)) {
    const named = typeof command === 'string' ? `Unknown command ${quote(command)}` : 'The message has no "command"';
    throw badRequest(`${named}. Use one of: ${Object.keys(commands).join(', ')}.`);
  }
  // Scripts often send null for a value that they do not have.
  const params = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null));
  const validate = validators.get(command) ?? ajv.compile(commands[command].params);
  validators.set(command, validate);
  if (!validate(params)) {
    throw badRequest(`Bad ${command} command: ${(validate.errors ?? []).slice(0, 10).map(describe).join('; ')}.`);
  }
  return { command, params, wantsStream: progress === true || params.follow === true, clientVersion };
}

export function tooLong(): ControlError {
  return badRequest(`The message is longer than ${MAX_MESSAGE_BYTES} bytes.`);
}

function parseObject(line: string): Record<string, unknown> {
  const fix = 'Send one JSON object a line, such as {"command":"status"}.';
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    throw badRequest(`The message is not valid JSON. ${fix}`);
  }
  if (typeof message === 'object' && message !== null && !Array.isArray(message)) return { ...message };
  throw badRequest(`The message is not an object. ${fix}`);
}

function isCommand(name: unknown): name is CommandName {
  return typeof name === 'string' && Object.hasOwn(commands, name);
}

function describe({ keyword, instancePath, params, message }: ErrorObject): string {
  const key = instancePath.slice(1);
  if (keyword === 'required') return `${String(params.missingProperty)} is required`;
  if (keyword === 'additionalProperties') return `${quote(String(params.additionalProperty))} is not one of its keys`;
  if (keyword === 'not') return `${key} must be a percentage or false`;
  if (keyword === 'pattern' && key === 'previewToken') return `${key} may hold only letters, digits, "-" and "_"`;
  if (keyword === 'pattern') return `${key} must not hold control characters`;
  if (keyword === 'minLength' && params.limit === 1) return `${key} must not be empty`;
  if (keyword === 'enum') return `${key} must be one of ${(params.allowedValues as string[]).join(', ')}`;
  return `${key} ${message}`;
}

function quote(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}

function badRequest(message: string): ControlError {
  return new ControlError('BAD_REQUEST', message);
}
