/** The differences of docs/differences.md that the generators cannot keep clear of, each told from the two answers. */
const KNOWN = {
  "objects print without an address": ({ output }) => / at 0x[\da-f]+|<class |<bound method/i.test(output ?? ""),
  "an undefined value is named as the cause": ({ error }, ours) =>
    error === "TemplateRuntimeError" && ours.error === "UndefinedError",
};

export function knownDifference(python, ours) {
  return Object.keys(KNOWN).find((name) => KNOWN[name](python, ours));
}
