import { createDecipheriv, createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { parseXml, text } from '../java/xml.js';
import { Problem } from '../system/errors.js';
import { readIfPresent } from '../system/files.js';

const ENCRYPTED = /(?<!\\)\{([A-Za-z0-9+/=\s]{20,})\}/;
const SALT_BYTES = 8;

/** Maven 3's scheme: a salt, the length of some padding, then AES with key and IV from one SHA-256. */
function decrypt(encoded: string, secret: string): string {
  const bytes = Buffer.from(encoded, 'base64');
  const derived = createHash('sha256').update(secret).update(bytes.subarray(0, SALT_BYTES)).digest();
  const cipher = createDecipheriv('aes-128-cbc', derived.subarray(0, 16), derived.subarray(16));
  const encrypted = bytes.subarray(SALT_BYTES + 1, bytes.length - bytes[SALT_BYTES]!);
  return Buffer.concat([cipher.update(encrypted), cipher.final()]).toString();
}

/** A password of settings.xml, which `mvn --encrypt-password` may have made. */
export async function plainPassword(password: string): Promise<string> {
  const encoded = ENCRYPTED.exec(password)?.[1];
  const path = join(homedir(), '.m2/settings-security.xml');
  const security = encoded && readIfPresent(path);
  if (!security) return password;
  const master = ENCRYPTED.exec(text(await parseXml(security, path), 'master') ?? '')?.[1] ?? '';
  try {
    return decrypt(encoded, decrypt(master, 'settings.security'));
  } catch {
    throw new Problem(
      `A password in Maven's settings cannot be decrypted with the master password in ${path}.`,
      ['Encrypt it again with `mvn --encrypt-password`.'],
    );
  }
}
