/** What a browser, htmx, Alpine or Vue makes of an attribute's value or an element's raw text. */
export type ContentKind = "address" | "script" | "style" | "document" | "values";

const ADDRESSES =
  /^(?:(?:\w+:)?href|src|action|formaction|cite|poster|background|longdesc|manifest|codebase|ping|xml:base)$/;
const SCRIPTS = /^(?:on(?!(?:e|ce|ly|line)$)[a-z]+$|[@:]|[xv]-|(?:data-)?hx-(?:on|vars))/;
/** Of Alpine's attributes, those that hold names or classes. */
const NO_SCRIPTS = /^x-(?:ref|cloak|ignore|teleport|transition|placement|mask$)/;

/** Both names are in lower case. An element that is not known is "". */
export function kindOfValue(element: string, attribute: string): ContentKind | undefined {
  if (ADDRESSES.test(attribute) || (attribute === "data" && /^(?:object)?$/.test(element))) return "address";
  // These set another attribute of a picture, which may be a link's.
  if (/^(?:set|animate)$/.test(element) && /^(?:to|from|values)$/.test(attribute)) return "address";
  if (/^(?:data-)?hx-(?:vals|headers|request)$/.test(attribute)) return "values";
  if (attribute === "style") return "style";
  if (attribute === "srcdoc") return "document";
  return SCRIPTS.test(attribute) && !NO_SCRIPTS.test(attribute) ? "script" : undefined;
}

/** A script of any other `type` holds a template or some other text, which no browser runs. */
export function kindOfRawText(element: string, type: string): ContentKind | undefined {
  if (element === "style") return "style";
  const isCode = /^\s*$|(?:java|ecma|j|live|type)script|json|module|importmap|speculationrules|babel|jsx|\0/i.test(
    type,
  );
  return element === "script" && isCode ? "script" : undefined;
}
