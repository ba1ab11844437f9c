import { type GetTextTranslation, po } from "#gettext-parser";
import { splitLines } from "../core/errors/source.ts";
import type { Message } from "./messages.ts";

interface Entry {
  readonly message: Message;
  plural: string | undefined;
  readonly places: Set<string>;
  readonly comments: Set<string>;
}

/** The control characters that end a message, or its context, in a compiled catalogue. */
const RESERVED = ["\0", "\x04"];
const FORMAT_FIELD = /%(?:\([^)]*\))?[-+#0]*\d*(?:\.\d+)?[diouxXeEfFgGcrs%]/g;

/** A gettext template, in which each message stands once. It holds no date, so equal sources give equal bytes. */
export class Pot {
  readonly #entries = new Map<string, Entry>();

  get size(): number {
    return this.#entries.size;
  }

  /** Gives the reason where the message cannot be taken as it is. */
  add(message: Message, place: string): string | undefined {
    const { context = "", singular, plural } = message;
    if (singular === "") return "an empty message cannot be translated";
    if (RESERVED.some((char) => `${context}${singular}${plural}`.includes(char))) {
      return "a message cannot hold the characters U+0000 and U+0004";
    }
    const key = `${context}\x04${singular}`;
    const entry = this.#entries.get(key) ?? { message, plural, places: new Set(), comments: new Set() };
    this.#entries.set(key, entry);
    entry.places.add(place);
    for (const comment of message.comments) entry.comments.add(comment);
    entry.plural ??= plural;
    return plural === undefined || plural === entry.plural
      ? undefined
      : `this message already has the plural ${JSON.stringify(entry.plural)}, which is kept`;
  }

  toText(project = "PACKAGE VERSION"): string {
    const headers = {
      "Project-Id-Version": project.replace(/\s+/g, " "),
      "PO-Revision-Date": "YEAR-MO-DA HO:MI+ZONE",
      "Last-Translator": "FULL NAME <EMAIL@ADDRESS>",
      "Language-Team": "LANGUAGE <LL@li.org>",
      Language: "",
      "MIME-Version": "1.0",
      "Content-Type": "text/plain; charset=utf-8",
      "Content-Transfer-Encoding": "8bit",
      "Plural-Forms": "nplurals=2; plural=(n != 1);",
    };
    // The writer only goes through the keys. Messages as keys would be reordered where they look like numbers.
    const entries = Object.fromEntries([...this.#entries.values()].map(translationOf).entries());
    return po.compile({ charset: "utf-8", headers, translations: { entries } }).toString();
  }
}

function translationOf({ message, plural, places, comments }: Entry): GetTextTranslation {
  const forms = plural === undefined ? [message.singular] : [message.singular, plural];
  const isFormat = forms.some((form) => form.includes("%")) && forms.every(isValidFormat);
  const commentLines = [...comments].flatMap(splitLines).map((line) => line.trim());
  return {
    msgctxt: message.context,
    msgid: message.singular,
    msgid_plural: plural,
    msgstr: forms.map(() => ""),
    comments: {
      extracted: commentLines.filter(Boolean).join("\n"),
      reference: [...places].join("\n"),
      flag: isFormat ? "python-format" : "",
    },
  };
}

function isValidFormat(text: string): boolean {
  return !text.replace(FORMAT_FIELD, "").includes("%");
}
