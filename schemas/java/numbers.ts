import { thrown, type JavaException } from './exception.js';

export type Bits = 32 | 64;

/** `Integer.parseInt` and `Long.parseLong`, with Java 17's messages. */
export function parseInteger(text: string, bits: Bits, radix: 10 | 16 = 10): bigint | JavaException {
  const [, sign, digits] =
    (radix === 10 ? /^([+-]?)(\d{1,400})$/ : /^([+-]?)([\da-f]{1,400})$/i).exec(text) ?? [];
  if (digits !== undefined) {
    const size = BigInt(radix === 10 ? digits : `0x${digits}`);
    const value = sign === '-' ? -size : size;
    if (BigInt.asIntN(bits, value) === value) return value;
  }
  return thrown(
    'NumberFormatException',
    `For input string: "${text}"${radix === 16 ? ' under radix 16' : ''}`,
  );
}

/** Hadoop's `getInt` and `getLong`, which also take hexadecimal. The text is already trimmed. */
export function parseHadoopInteger(text: string, bits: Bits): bigint | JavaException {
  const hex = /^(-?)0x(.*)$/is.exec(text);
  return hex ? parseInteger(`${hex[1]}${hex[2]}`, bits, 16) : parseInteger(text, bits);
}
