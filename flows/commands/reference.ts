// Completion scripts and the man page, made from the command table.
import manifest from '../../package.json' with { type: 'json' };
import { EXIT } from '../../src/system/errors.js';
import { renderTemplate } from '../../src/system/templates.js';
import { shellQuote } from '../../src/system/text.js';
import { COMMAND_GROUPS, type CommandSpec, type OptionSpec } from './command.js';
import { GLOBAL_OPTIONS } from './options.js';

export const SHELLS = ['bash', 'zsh'];

const HELP: OptionSpec = { flags: '-h, --help', description: 'show help, with an example' };
const EVERYWHERE = [...GLOBAL_OPTIONS, HELP, { flags: '-V, --version', description: 'print the version' }];

const namesOf = ({ flags }: OptionSpec): string[] => flags.match(/(?<!\S)-[\w-]+/g)!;

/** What may follow each run of command words: '' for the start, 'kit' for its subcommands. */
function completions(
  commands: CommandSpec[],
): { words: string; offered: { word: string; description: string }[] }[] {
  const ofOptions = (options: OptionSpec[] = []): { word: string; description: string }[] =>
    options.flatMap((option) => namesOf(option).map((word) => ({ word, description: option.description })));
  const below = (group: string): { word: string; description: string }[] =>
    commands
      .filter(({ name }) => name.split(' ').slice(0, -1).join() === group)
      .map(({ name, summary }) => ({
        word: name.split(' ').at(-1)!,
        description: summary,
      }));
  const groups = Object.entries(COMMAND_GROUPS).map(([word, description]) => ({ word, description }));
  return [
    { words: '', offered: [...below(''), ...groups, ...ofOptions(EVERYWHERE)] },
    ...groups.map(({ word }) => ({ words: word, offered: below(word) })),
    ...commands
      .filter(({ passesThrough }) => !passesThrough)
      .map(({ name, options }) => ({
        words: name,
        offered: [...ofOptions(options), ...ofOptions(EVERYWHERE)],
      })),
  ];
}

export function completionScript(commands: CommandSpec[], shell: string): Promise<string> {
  const withChoices = commands.flatMap(({ options = [] }) => options).filter(({ choices }) => choices);
  return renderTemplate(`completion.${shell}`, {
    groups: Object.keys(COMMAND_GROUPS).join(' | '),
    values: [
      ...new Map(withChoices.map((option) => [namesOf(option).join(' | '), option.choices!.join(' ')])),
    ].map(([flag, choices]) => ({ flag, choices })),
    places: completions(commands).map(({ words, offered }) => ({
      words: shellQuote(words),
      plain: offered.map(({ word }) => word).join(' '),
      described: offered.map(({ word, description }) => shellQuote(`${word}:${description}`)).join(' '),
    })),
  });
}

export function manPage(commands: CommandSpec[]): Promise<string> {
  const roff = (text: string): string =>
    text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/, '\\&$&');
  const described = (options: OptionSpec[] = []): object[] =>
    options.map(({ flags, description, choices }) => ({
      flags: roff(flags),
      description: roff(choices ? `${description}: ${choices.join(', ')}` : description),
    }));
  return renderTemplate('gjp.1', {
    version: manifest.version,
    options: described(EVERYWHERE),
    commands: commands.map(({ name, args = '', summary, example, options }) => ({
      usage: roff(`${name} ${args}`.trim()),
      summary: roff(summary),
      example: roff(example),
      options: described(options),
    })),
    exit: EXIT,
  });
}
