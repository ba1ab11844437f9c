export const LANGUAGES = { jinja: "Jinja", django: "Django", nunjucks: "Nunjucks", chat: "Chat" } as const;
export type Language = keyof typeof LANGUAGES;

export const DATA_FORMATS = ["yaml", "json"] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

interface Option {
  readonly label: string;
  readonly help: string;
  readonly languages: readonly Language[];
}

export const OPTIONS = {
  autoescape: {
    label: "Autoescape",
    help: "Escape HTML in what is printed.",
    languages: ["jinja", "django", "nunjucks"],
  },
  trimBlocks: {
    label: "Trim blocks",
    help: "Remove the line break after a tag.",
    languages: ["jinja", "nunjucks"],
  },
  lstripBlocks: {
    label: "Strip before blocks",
    help: "Remove the indentation before a tag.",
    languages: ["jinja", "nunjucks"],
  },
  keepTrailingNewline: {
    label: "Keep trailing newline",
    help: "Print the line break that ends a template.",
    languages: ["jinja"],
  },
  strict: {
    label: "Strict undefined",
    help: "Make it an error to print a missing value.",
    languages: ["jinja", "nunjucks"],
  },
  extensions: {
    label: "Extensions",
    help: "Add the tags do, break, continue and trans.",
    languages: ["jinja"],
  },
  components: {
    label: "Components",
    help: "Read a tag such as <Card> as the template components/Card.html.",
    languages: ["jinja"],
  },
  jinjaCompat: {
    label: "Jinja compatibility",
    help: "Add slices and Python’s methods.",
    languages: ["nunjucks"],
  },
  markInvalid: {
    label: "Mark missing variables",
    help: "Print [missing: name] in place of nothing.",
    languages: ["django"],
  },
  useThousandSeparator: {
    label: "Thousand separator",
    help: "Group the digits of numbers.",
    languages: ["django"],
  },
  placeholderUrls: {
    label: "Placeholder URLs",
    help: "Let the url tag print /name/argument/ for any view.",
    languages: ["django"],
  },
} as const satisfies Record<string, Option>;
export type OptionName = keyof typeof OPTIONS;

export interface TemplateFile {
  readonly name: string;
  readonly text: string;
}

/** All that decides the output, and all that a link holds. */
export interface State {
  readonly language: Language;
  readonly files: readonly TemplateFile[];
  /** The name of the file that is rendered. */
  readonly entry: string;
  readonly data: string;
  readonly format: DataFormat;
  /** Those that are on. A language passes over the options of the others. */
  readonly options: readonly OptionName[];
}

export const MAX_FILES = 50;
export const MAX_NAME_LENGTH = 100;

export function optionsOf(language: Language): OptionName[] {
  const names = Object.keys(OPTIONS) as OptionName[];
  return names.filter((name) => (OPTIONS[name] as Option).languages.includes(language));
}

export function textOf({ files }: State, name: string): string {
  return files.find((file) => file.name === name)?.text ?? "";
}

export function isSameState(a: State, b: State): boolean {
  return (
    (["language", "entry", "data", "format"] as const).every((key) => a[key] === b[key]) &&
    a.options.toSorted().join() === b.options.toSorted().join() &&
    a.files.length === b.files.length &&
    a.files.every(({ name, text }, index) => name === b.files[index]?.name && text === b.files[index].text)
  );
}

/** Why a file cannot have this name beside the others, if it cannot. */
export function nameProblem(name: string, others: readonly string[]): string | undefined {
  if (name.trim() === "") return "A file needs a name.";
  if (name.length > MAX_NAME_LENGTH) return `A file’s name may have ${MAX_NAME_LENGTH} characters at most.`;
  if (/\p{C}/u.test(name)) return "A file’s name may have no invisible characters.";
  return others.includes(name) ? "Two files cannot have the same name." : undefined;
}

/** Takes a state from a value that anyone may have written. Throws if it is none. */
export function checkState(value: unknown): State {
  const { language, files, entry, data, format, options } = Object(value);
  demand(typeof language === "string" && Object.hasOwn(LANGUAGES, language), "Its language is unknown.");
  demand(typeof data === "string" && DATA_FORMATS.includes(format), "Its data is neither YAML nor JSON.");
  const isOption = (name: unknown): boolean => typeof name === "string" && Object.hasOwn(OPTIONS, name);
  demand(Array.isArray(options) && options.every(isOption), "It has an unknown option.");
  demand(Array.isArray(files) && files.length <= MAX_FILES, `It must have 1 to ${MAX_FILES} files.`);
  const checked = new Map<string, TemplateFile>();
  for (const file of files) {
    const { name, text } = Object(file);
    demand(typeof name === "string" && typeof text === "string", "A file lacks its name or text.");
    const problem = nameProblem(name, [...checked.keys()]);
    if (problem) throw new Error(problem);
    checked.set(name, { name, text: asEdited(text) });
  }
  demand(checked.has(entry), "It lacks the file to render.");
  return { language: language as Language, files: [...checked.values()], entry, data: asEdited(data), format, options };
}

/** The editors hold each line break as LF, and offsets must agree with theirs. */
function asEdited(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function demand(condition: boolean, otherwise: string): asserts condition {
  if (!condition) throw new Error(otherwise);
}
