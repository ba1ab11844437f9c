import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { type GetTextTranslations, mo, po } from "#gettext-parser";
import { decodeText } from "../../core/engine/loaders/decode.ts";
import { TemplateError } from "../../core/errors/errors.ts";
import { checkOptionNames } from "../../core/errors/option-names.ts";
import { splitLines } from "../../core/errors/source.ts";
import { statsOf, toPath } from "../../features/files/paths.ts";
import { Catalogue, CONTEXT_MARK } from "../../python/gettext/catalogue.ts";
import { localeChain } from "../../python/gettext/locales.ts";
import { parsePluralRule } from "../../python/gettext/plural-rule.ts";

/** The options of `loadCatalogue`. */
export interface LoadCatalogueOptions {
  /** For a `.po` file whose header names no character set, or the wrong one. */
  readonly encoding?: string | undefined;
  /** Asked for the messages that the file lacks. */
  readonly fallback?: Catalogue | undefined;
}

/** The options of `loadCatalogues`. */
export interface LoadCataloguesOptions extends Pick<LoadCatalogueOptions, "encoding"> {
  /** The name of the files in `LC_MESSAGES`, without the ending. `messages` by default. */
  readonly domain?: string | undefined;
}

const ENDINGS = [".po", ".mo"];
const DECLARED_CHARSET = /^\s*(?:msgstr\s*)?".*Content-Type:.*charset=(?!CHARSET)([\w-]+)/m;
const PO_LINE = /^\s*(#.*|(msg(ctxt|id|id_plural|str|str\[\d+\])\s*)?("([^"\\]|\\.)*"\s*)*)$/s;

/** Reads a `.po` or `.mo` file. As `msgfmt` does, it leaves out the fuzzy and the untranslated entries. */
export function loadCatalogue(file: string | URL, options: LoadCatalogueOptions = {}): Catalogue {
  checkOptionNames(options, { owner: "loadCatalogue", known: ["encoding", "fallback"] });
  const path = toPath(file);
  const { messages, pluralForms } = readMessages(path, options.encoding);
  return new Catalogue(messages, { pluralForms, fallback: options.fallback });
}

/** What a file holds, as a `Catalogue` takes it. */
export function readMessages(
  path: string,
  encoding?: string,
): { messages: Record<string, string[]>; pluralForms: string | undefined } {
  const bytes = readFileSync(path);
  try {
    const { headers, translations } =
      extname(path).toLowerCase() === ".mo" ? readMo(bytes) : readPo(bytes, path, encoding);
    const messages = Object.values(translations)
      .flatMap((entries) => Object.values(entries))
      .filter(({ msgid, comments }) => msgid !== "" && !/\bfuzzy\b/.test(comments?.flag ?? ""))
      .map(({ msgctxt, msgid, msgstr = [] }) => [msgctxt ? msgctxt + CONTEXT_MARK + msgid : msgid, msgstr]);
    // A file made from a template keeps this placeholder until someone fills it in.
    const rule = headers?.["Plural-Forms"];
    const pluralForms = rule && !rule.includes("EXPRESSION") ? rule : undefined;
    // Here its error can name the file.
    if (pluralForms) parsePluralRule(pluralForms);
    return { messages: Object.fromEntries(messages), pluralForms };
  } catch (cause) {
    throw cause instanceof TemplateError ? cause : new TemplateError(`${path}: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Reads the catalogues of all languages in a folder, by locale: `de/LC_MESSAGES/messages.po` or `de.po`, or else the
 * `.mo` file of that name. What a regional catalogue (`pt_BR`) lacks comes from that of its language (`pt`).
 */
export function loadCatalogues(directory: string | URL, options: LoadCataloguesOptions = {}): Map<string, Catalogue> {
  checkOptionNames(options, { owner: "loadCatalogues", known: ["encoding", "domain"] });
  const { domain = "messages", encoding } = options;
  const folder = toPath(directory);
  const locales = new Set(readdirSync(folder).map((name) => name.replace(/\.[pm]o$/, "")));
  const catalogues = new Map<string, Catalogue>();
  const byForm = new Map<string | undefined, Catalogue>();
  for (const locale of [...locales].sort((a, b) => a.length - b.length)) {
    const stems = [join(folder, locale, "LC_MESSAGES", domain), join(folder, locale)];
    const file = stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending)).find((path) => statsOf(path));
    if (file === undefined) continue;
    const chain = localeChain(locale);
    const catalogue = loadCatalogue(file, { encoding, fallback: byForm.get(chain.find((form) => byForm.has(form))) });
    catalogues.set(locale, catalogue);
    byForm.set(chain[0], catalogue);
  }
  if (catalogues.size > 0) return catalogues;
  throw new TemplateError(`${folder} has no catalogue: expected LOCALE/LC_MESSAGES/${domain}.po or LOCALE.po, or .mo`);
}

function readPo(bytes: Buffer, name: string, given: string | undefined): GetTextTranslations {
  const encoding = given ?? DECLARED_CHARSET.exec(bytes.toString("latin1"))?.[1];
  const lines = splitLines(decodeText(bytes, { name, encoding }));
  // The library would take a stray quote for the start of a string, and shift all the entries after it.
  const bad = lines.findIndex((line) => !PO_LINE.test(line));
  if (bad >= 0) {
    throw new TemplateError(`${name}:${bad + 1}: expected a comment, or a keyword such as msgid and a quoted string`);
  }
  return po.parse(`${lines.join("\n")}\n`);
}

function readMo(bytes: Buffer): GetTextTranslations {
  try {
    // Every string ends in a NUL, and the strings come last. The library would read a cut file without complaint.
    const table = bytes.at(-1) === 0 && mo.parse(bytes, "utf-8");
    if (table) return table;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new Error("this is no .mo file, or only a part of one");
}
