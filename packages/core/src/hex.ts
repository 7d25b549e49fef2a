import { refuse } from './arguments.js';

/** Upper-case hexadecimal with no prefix, padded to at least `digits`. */
export function hex(value: number, digits: number): string {
  if ((typeof value !== 'number' && typeof value !== 'bigint') || Number.isNaN(value))
    refuse('the value to show in hexadecimal', 'a number', value);
  if (digits !== undefined && !(digits >= 0)) refuse('digits', 'a number', digits);
  return value.toString(16).toUpperCase().padStart(digits, '0');
}
