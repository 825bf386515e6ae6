export const HOLDS_SECRET = 'seems to hold a secret';

const VALUE = String.raw`(?<value>'[^']*'|"[^"]*"|[^\s'";&|<>)]+)`;
const SECRET_NAME = String.raw`(?:password|passwd|passphrase|secret|token|credentials?|(?:api|secret|private|access|signing)[_.-]?key|(?:store|key|[_.-])pass|[_.-]pwd|[_.-]pw|[_.-]auth|(?<![\w-])pass)`;

const PATTERNS = [
  String.raw`${SECRET_NAME}["']?(?:=|: )${VALUE}`,
  String.raw`(?<=\s-[\w-]*)${SECRET_NAME}\s+(?!-)${VALUE}`,
  String.raw`<(?:password|passphrase|token|secret)>(?<value>[^<]+)<`,
  String.raw`://[^\s/@:]*:(?<value>[^\s/@]+)@`,
  String.raw`\b(?:curl|wget)\b.*\s(?:-[a-z]*u|--(?:proxy-)?user)[\s=]*['"]?[^\s:'"]+:(?<value>[^\s'"]+)`,
  String.raw`(?:authorization:\s*(?:\w+\s+)?|\bbearer\s+)(?<value>[^\s'"]+)`,
  String.raw`\bsshpass\s+-p\s*${VALUE}`,
  String.raw`\b(?<value>(?:gh[pousr]_|github_pat_|glpat-|xox[abp]-|npm_)[\w-]{16,}|AKIA[0-9A-Z]{16})`,
  String.raw`PRIVATE KEY-----\s*(?<value>\S+)`,
].map((source) => new RegExp(source, 'gi'));

/** The literal secrets that a command seems to hold. A variable that names one is not one. */
export function secretsIn(command: string): string[] {
  return PATTERNS.flatMap((pattern) => [...command.matchAll(pattern)])
    .map((match) => match.groups!.value!)
    .filter((value) => !/^"?[$`]/.test(value))
    .map((value) => value.replace(/^(['"])(.*)\1$/s, '$2'))
    .filter((value) => !/^(|true|false)$/i.test(value));
}

export function maskSecrets(command: string): string {
  return secretsIn(command).reduce((masked, secret) => masked.replaceAll(secret, '***'), command);
}
