/** The differences of docs/templates/differences.md that the generators cannot keep clear of, each told from the two answers. */
const KNOWN = {
  "objects print without an address": ({ output }) => / at 0x[\da-f]+|<class |<bound method/i.test(output ?? ""),
  "an undefined value is named as the cause": ({ error }, ours) =>
    error === "TemplateRuntimeError" && ours.error === "UndefinedError",
  "a comment that opens at the very end is an error": ({ template, output }, ours) =>
    output !== undefined && ours.error === "TemplateSyntaxError" && /\{#[-+]?\n?$/.test(template),
  "a fault in a tag of several lines is reported where it stands": ({ template, line }, ours) =>
    line !== undefined &&
    ours.line !== undefined &&
    /\bis(\s+not)? *\n|\b(set|for|with)\b(?=[^%=]*,)[^%=]*\n/.test(template),
  "an argument is checked even where it goes unused": ({ template, output }, ours) =>
    output !== undefined && ours.error !== undefined && /\|(wordwrap\(.*,|tojson\()/.test(template),
  "an int may be larger than C's": ({ python, template }, ours) =>
    python === "OverflowError" && ours.output !== undefined && /sort\(/.test(template),
  "a template's name has to be a string": ({ error, template }, ours) =>
    error === "TemplateNotFound" &&
    ours.error === "TemplateRuntimeError" &&
    /\b(extends|import|from)\s+[^'\s]/.test(template),
  "a method's arguments are worked out before it is looked up": ({ template, error }, ours) =>
    error === "UndefinedError" && ours.error === "TemplateRuntimeError" && /missing\)*\.\w+\(/.test(template),
  "the name of a keyword argument is plain text": ({ template, output }, ours) =>
    template.includes("(**") && output?.includes("Markup(") && ours.output !== undefined,
  "'for' after a test is no variable": ({ template }, ours) =>
    ours.error === "TemplateSyntaxError" && /\bis\s+(not\s+)?\w+\s+for\b/.test(template),
  "Python rejects the code that Jinja2 made": ({ python }, ours) =>
    python === "SyntaxError" && ours.error === "TemplateSyntaxError",
};

export function knownDifference(python, ours) {
  return Object.keys(KNOWN).find((name) => KNOWN[name](python, ours));
}
