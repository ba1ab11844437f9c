import { UsageError } from "../errors/describe.ts";
import type { Policies } from "../languages/jinja/policies.ts";
import type { SyntaxOptions } from "../languages/jinja/syntax/options.ts";
import { DEFAULT_LIMITS, type LimitOptions } from "../sandbox/limits.ts";

export const LANGUAGES = ["jinja", "django", "nunjucks"] as const;
export type LanguageName = (typeof LANGUAGES)[number];

/** What every subcommand may be told, by flags or by `jingu.config`. Plain data, so that it can go to a worker. */
export interface Settings extends Partial<SyntaxOptions> {
  readonly language: LanguageName;
  readonly searchPath: readonly string[];
  readonly plugins: readonly string[];
  /** What the application supplies to every template, for `vars` and `types`. */
  readonly globals?: readonly string[];
  readonly undefined: "strict" | "default" | "chainable" | "strict-chainable" | "debug";
  readonly extensions: readonly string[];
  readonly ansible: boolean;
  readonly ansibleNewlines?: boolean;
  readonly asAnsible?: boolean;
  readonly role?: string;
  readonly vaultPasswordFiles: readonly string[];
  /** Whether `--env` was given. */
  readonly offersEnv?: boolean;
  readonly sandbox: boolean;
  readonly autoescape?: boolean;
  readonly encoding?: string;
  readonly timeZone?: string;
  readonly limits?: LimitOptions;
  readonly policies?: Partial<Policies>;
  readonly stringIfInvalid?: string;
  readonly staticUrl?: string;
  readonly mediaUrl?: string;
  readonly languageCode?: string;
  readonly urls?: Readonly<Record<string, string | readonly string[]>>;
  /** The module of each of Django's libraries, by the name that `{% load %}` takes. */
  readonly libraries?: Readonly<Record<string, string>>;
  readonly jinjaCompat?: boolean;
  /** The file that some of these came from. */
  readonly configFile?: string;
}

export const LIMITS = Object.keys(DEFAULT_LIMITS);
const SYNTAX_EXTENSIONS = ["do", "loopcontrols", "arrows", "comprehensions", "i18n", "debug"];

export const DEFAULT_SETTINGS: Settings = {
  language: "jinja",
  searchPath: [],
  plugins: [],
  undefined: "strict",
  extensions: SYNTAX_EXTENSIONS,
  ansible: true,
  vaultPasswordFiles: [],
  sandbox: false,
  keepTrailingNewline: true,
};

/** What `asAnsible` changes in the defaults. */
export const ANSIBLE_DEFAULTS: Partial<Settings> = { trimBlocks: true, keepTrailingNewline: false, extensions: [] };

/** What the other languages change in the defaults. */
export const LANGUAGE_DEFAULTS: Partial<Settings> = {
  undefined: "default",
  extensions: [],
  ansible: false,
  keepTrailingNewline: true,
};

export interface Setting {
  /** `paths` are relative to the file that names them; flags add to those of the file. */
  readonly kind: "switch" | "text" | "names" | "paths" | "limits" | "policies" | "urls" | "modules";
  /** As commander spells it. A switch has its `--no-` form too. */
  readonly flag?: string;
  readonly help: string;
  readonly choices?: readonly string[];
}

type Key = Exclude<keyof Settings, "configFile" | "offersEnv">;

const COMMON: readonly Key[] = ["language", "searchPath", "globals", "plugins", "autoescape", "encoding"];
const DJANGO_ONLY: readonly Key[] = ["stringIfInvalid", "staticUrl", "mediaUrl", "languageCode", "urls", "libraries"];
const NUNJUCKS_TOO: readonly Key[] = ["undefined", "trimBlocks", "lstripBlocks"];

/** The languages that can honour a setting. */
export function languagesOf(key: Key): readonly LanguageName[] {
  if (COMMON.includes(key)) return LANGUAGES;
  if (DJANGO_ONLY.includes(key)) return ["django"];
  if (NUNJUCKS_TOO.includes(key) || key.endsWith("String")) return ["jinja", "nunjucks"];
  if (key === "timeZone") return ["jinja", "django"];
  return key === "jinjaCompat" ? ["nunjucks"] : ["jinja"];
}

/** Refuses a command or a flag, `subject`, that serves only some languages. */
export function requireLanguage(
  { language }: Pick<Settings, "language">,
  subject: string,
  ...served: LanguageName[]
): void {
  if (served.includes(language)) return;
  throw new UsageError(`${subject} is for --language ${served.join(" or ")}, and cannot be used with ${language}`);
}

function mark(name: string, standard: string): Setting {
  return { kind: "text", flag: `--${name}-string <text>`, help: `in place of ${standard}` };
}

export const SETTINGS: Readonly<Record<Key, Setting>> = {
  language: { kind: "text", flag: "--language <name>", help: "of the templates; jinja by default", choices: LANGUAGES },
  searchPath: { kind: "paths", flag: "-I, --search-path <folder>", help: "look for templates here too (repeatable)" },
  plugins: { kind: "paths", flag: "--plugin <file>", help: "a module with your own filters (repeatable)" },
  globals: { kind: "names", flag: "--global <names>", help: "for vars and types, the names that every template gets" },
  undefined: {
    kind: "text",
    flag: "--undefined <kind>",
    help: "what an undefined name does; strict by default",
    choices: ["strict", "default", "chainable", "strict-chainable", "debug"],
  },
  trimBlocks: { kind: "switch", flag: "--trim-blocks", help: "drop the first newline after a block tag" },
  lstripBlocks: { kind: "switch", flag: "--lstrip-blocks", help: "drop the indentation before a block tag" },
  keepTrailingNewline: { kind: "switch", flag: "--keep-trailing-newline", help: "keep a template's last newline" },
  autoescape: { kind: "switch", flag: "--autoescape", help: "escape HTML; by default in .html, .xml and .svg" },
  ansible: { kind: "switch", flag: "--ansible", help: "offer Ansible's filters and tests" },
  ansibleNewlines: { kind: "switch", flag: "--ansible-newlines", help: "trim and keep newlines as Ansible does" },
  asAnsible: { kind: "switch", flag: "--as-ansible", help: "render as the template module of ansible-core 2.20 does" },
  role: { kind: "text", flag: "--role <folder>", help: "with --as-ansible, a role's variables, templates and files" },
  vaultPasswordFiles: {
    kind: "paths",
    flag: "--vault-password-file <file>",
    help: "with --as-ansible, opens encrypted values and files (repeatable)",
  },
  extensions: {
    kind: "names",
    flag: "--extensions <names>",
    help: `in place of ${SYNTAX_EXTENSIONS.join(", ")}`,
    choices: [...SYNTAX_EXTENSIONS, "cache"],
  },
  sandbox: { kind: "switch", flag: "--sandbox", help: "run templates that you do not trust" },
  limits: { kind: "limits", flag: "--sandbox-limit <name=number>", help: `any of ${LIMITS.join(", ")}` },
  encoding: { kind: "text", flag: "--encoding <name>", help: "of files that are not UTF-8, such as windows-1252" },
  timeZone: { kind: "text", flag: "--time-zone <name>", help: "for dates from plugins; UTC by default" },
  newlineSequence: {
    kind: "text",
    flag: "--newline-sequence <kind>",
    help: "what ends the template's lines in the output",
    choices: ["lf", "crlf", "cr"],
  },
  blockStartString: mark("block-start", "{%"),
  blockEndString: mark("block-end", "%}"),
  variableStartString: mark("variable-start", "{{"),
  variableEndString: mark("variable-end", "}}"),
  commentStartString: mark("comment-start", "{#"),
  commentEndString: mark("comment-end", "#}"),
  lineStatementPrefix: { kind: "text", flag: "--line-statement-prefix <text>", help: "starts a line that is a tag" },
  lineCommentPrefix: { kind: "text", flag: "--line-comment-prefix <text>", help: "starts a comment to the line's end" },
  policies: { kind: "policies", help: "Jinja's policies" },
  stringIfInvalid: { kind: "text", flag: "--string-if-invalid <text>", help: "in Django, what a missing name prints" },
  staticUrl: { kind: "text", flag: "--static-url <prefix>", help: "in Django, STATIC_URL; /static/ by default" },
  mediaUrl: { kind: "text", flag: "--media-url <prefix>", help: "in Django, MEDIA_URL" },
  languageCode: { kind: "text", flag: "--language-code <code>", help: "in Django, LANGUAGE_CODE; en-us by default" },
  urls: { kind: "urls", help: "in Django, the path() pattern of each name" },
  libraries: { kind: "modules", help: "in Django, the module of each library" },
  jinjaCompat: { kind: "switch", flag: "--jinja-compat", help: "in Nunjucks, what installJinjaCompat turns on" },
};
