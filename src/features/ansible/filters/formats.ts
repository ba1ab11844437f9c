import { fail } from "../../../core/errors/errors.ts";
import type { Builtin } from "../../../core/values/builtin.ts";
import { itemsOf } from "../../../core/values/iteration.ts";
import { isStr } from "../../../core/values/markup.ts";
import type { Keywords } from "../../../core/values/signature.ts";
import { dissected, joinText } from "../../../core/values/texts.ts";
import { requireDefined } from "../../../core/values/undefined.ts";
import { intArgument, numberArgument } from "../../../python/arguments.ts";
import { dumpJson } from "../../../python/json.ts";
import { toText } from "../../../python/text.ts";
import { isTruthy } from "../../../python/truth.ts";
import { parseJson } from "../../data/json.ts";
import { parseYaml, parseYamlDocuments } from "../../data/yaml.ts";
import type { ScalarStyle } from "../yaml/scalars.ts";
import { dumpYaml } from "../yaml/writer.ts";
import { type Builtins, choose, onlyKeywords, stringArgument } from "./arguments.ts";
import { isUtf8 } from "./digests.ts";

/** The last two concern Ansible's vault and its unsafe text, and change nothing here. */
const JSON_PARAMS = ["indent?", "sort_keys?", "ensure_ascii?", "separators?", "vault_to_text?", "preprocess_unsafe?"];

function jsonWriter(usualIndent: number | null, usualSeparators: readonly string[] | null): Builtin {
  return {
    params: JSON_PARAMS,
    run: (value, indent = usualIndent, sortKeys = usualIndent !== null, ascii = true, separators = usualSeparators) =>
      dumpJson(value, { indent, separators, sortKeys: isTruthy(sortKeys), ensureAscii: isTruthy(ascii) }),
  };
}

const STYLES: Readonly<Record<string, ScalarStyle>> = { "": "", "'": "'", '"': '"', "|": "|", ">": ">" };
const VERSIONS = { "1.1": "1.1", "1.2": "1.2" };
const YAML_KEYWORDS = [
  "width",
  "default_flow_style",
  "default_style",
  "sort_keys",
  "allow_unicode",
  "explicit_start",
  "explicit_end",
  "line_break",
  "canonical",
  "version",
  "encoding",
  "tags",
];

function yamlWriter(name: string, usualIndent: number, usualFlow: boolean | null): Builtin {
  return {
    params: ["indent?", "**"],
    run(value, indent = usualIndent, keywords: Keywords) {
      const [width, flow = usualFlow, style, sortKeys = true, unicode = true, start = false, end = false, ...rare] =
        onlyKeywords(name, keywords, YAML_KEYWORDS);
      const [newline, canonical = false, version = null, encoding = null, tags = null] = rare;
      if (isTruthy(tags) || !isUtf8(encoding ?? "utf-8")) fail(`'${name}' supports no tags, and no encoding but UTF-8`);
      return dumpYaml(value, {
        indent: intArgument(indent ?? 0),
        width: Number(numberArgument(width ?? 0)),
        flow: flow === null ? null : isTruthy(flow),
        style: choose("style", style ?? "", STYLES),
        sortKeys: isTruthy(sortKeys),
        unicode: isTruthy(unicode),
        explicitStart: isTruthy(start),
        canonical: isTruthy(canonical),
        version:
          version === null ? undefined : choose("YAML version", joinText(itemsOf(version), ".", toText), VERSIONS),
        explicitEnd: isTruthy(end),
        newline: newline === "\r" || newline === "\r\n" ? newline : "\n",
      });
    },
  };
}

function read(value: unknown, parse: (text: string) => unknown, stepsPerChar: number): unknown {
  return parse(dissected(stringArgument(value), stepsPerChar));
}

/** What is not text has been read already, and passes through. */
function yamlReader(parse: (text: string) => unknown): Builtin {
  return {
    run(value) {
      requireDefined(value);
      return isStr(value) ? read(value, parse, 20) : value;
    },
  };
}

export const FORMAT_FILTERS: Builtins = {
  from_json: { run: (value) => read(value, parseJson, 1) },
  from_yaml: yamlReader(parseYaml),
  from_yaml_all: yamlReader(parseYamlDocuments),
  to_json: jsonWriter(null, null),
  to_nice_json: jsonWriter(4, [",", ": "]),
  to_nice_yaml: yamlWriter("to_nice_yaml", 4, false),
  to_yaml: yamlWriter("to_yaml", 2, null),
};
