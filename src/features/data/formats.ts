export const FORMATS = ["yaml", "json", "jsonl", "toml", "csv", "tsv", "ini", "env"] as const;
export type Format = (typeof FORMATS)[number];

const OTHER_NAMES = new Map<string, Format>([
  ["yml", "yaml"],
  ["ndjson", "jsonl"],
  ["jsonlines", "jsonl"],
  ["tab", "tsv"],
  ["cfg", "ini"],
  ["dotenv", "env"],
]);

/** The format with this name or file extension, in any letter case. */
export function formatNamed(name: string): Format | undefined {
  const lower = name.toLowerCase();
  return FORMATS.find((format) => format === lower) ?? OTHER_NAMES.get(lower);
}

/** What a file's name says of its format. `.env.production` is a `.env` file. */
export function formatOfFile(path: string): Format | undefined {
  const byExtension = formatNamed(/\.(\w+)$/.exec(path)?.[1] ?? "");
  return byExtension ?? (/(?:^|[\\/])\.env\.[^\\/]*$/i.test(path) ? "env" : undefined);
}
