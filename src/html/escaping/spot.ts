import { ADDRESS, type Address, advanceAddress, codeIn } from "../content/address.ts";
import { decode } from "../content/entities.ts";
import { type ContentKind, kindOfRawText, kindOfValue } from "../content/kinds.ts";
import { advanceScript, SCRIPT, type Script } from "../content/script.ts";
import { advanceStyle, STYLE, type Style } from "../content/style.ts";
import { type Place, TEXT } from "../place.ts";
import { advance, type Token } from "../tokenizer.ts";

/** The page in an `srcdoc`. */
interface Document {
  readonly kind: "document";
  readonly spot: Spot;
}

/** The code of a `javascript:` address that the template has written. */
interface ScriptAddress {
  readonly kind: "scriptAddress";
  readonly script: Script;
}

/** After a value without quotes that is known only at run time. */
interface Unknown {
  readonly kind: "unknown";
}

/** The start of an attribute that htmx parses as JSON, or after `js:` runs. */
interface Values {
  readonly kind: "values";
}

export type Content = Values | Address | Script | Style | Document | ScriptAddress | Unknown;

/** A place in a page, with the place in the script, style or address that stands there. It is plain data. */
export interface Spot {
  readonly place: Place;
  readonly content?: Content | undefined;
  /** In the start tag of a script, its `type` so far. It ends in a line break once it is whole. */
  readonly type?: string | undefined;
  /** The content so far ends in what may be the start of an entity. */
  readonly inEntity?: true | undefined;
}

export const PAGE: Spot = { place: TEXT };

const STARTS: Readonly<Record<ContentKind, Content>> = {
  address: ADDRESS,
  script: SCRIPT,
  style: STYLE,
  values: { kind: "values" },
  document: { kind: "document", spot: PAGE },
};

/** Whether the browser decodes entities in the content here. */
export function decodes({ state, foreign }: Place): boolean {
  return state !== "rawText" || foreign;
}

/** Where the value of an attribute starts. */
export function valueSpot(place: Place): Spot {
  const kind = kindOfValue(place.element, place.attribute);
  return { place, content: kind && STARTS[kind] };
}

export function advanceSpot(start: Spot, text: string): Spot {
  let { content, type, inEntity } = start;
  const read = ({ kind, start, end, before, after }: Token): void => {
    if (kind === "value" || kind === "rawText") {
      if (!content && before.element !== "script") return;
      const html = text.slice(start, end);
      if (before.attribute === "type" && !type?.endsWith("\n")) type = (type ?? "") + decode(html).trim();
      content &&= advanceContent(content, decodes(before) ? decode(html) : html);
      const isOpen = /&#?\w*$/.test(inEntity ? `&${html}` : html);
      inEntity = (content && isOpen && decodes(before)) || undefined;
    } else if (kind === "equals") {
      content = valueSpot(after).content;
      if (after.element === "script" && type !== undefined && !type.endsWith("\n")) type += "\n";
      if (after.element === "script" && after.attribute === "type") type ??= "";
    } else if (kind === "tagEnd") {
      const inside = after.state === "rawText" ? kindOfRawText(after.element, type ?? "") : undefined;
      [content, type, inEntity] = [inside && STARTS[inside], undefined, undefined];
    } else if (after.state !== "beforeValue" && after.state !== "value") [content, inEntity] = [undefined, undefined];
  };
  const place = advance(start.place, text, read);
  return { place, content, type, inEntity };
}

function advanceContent(content: Content, text: string): Content | undefined {
  switch (content.kind) {
    case "script":
      return advanceScript(content, text);
    case "values":
      return advanceScript(SCRIPT, text);
    case "style":
      return advanceStyle(content, text);
    case "document":
      return { ...content, spot: advanceSpot(content.spot, text) };
    case "scriptAddress": {
      const code = text.replace(/%([0-7][\da-f])/gi, (byte) => decodeURIComponent(byte));
      return { ...content, script: advanceScript(content.script, code) };
    }
    case "address": {
      const code = codeIn(content, text);
      if (code === undefined) return advanceAddress(content, text);
      return advanceContent({ kind: "scriptAddress", script: SCRIPT }, code);
    }
    case "unknown":
      return content;
  }
}
