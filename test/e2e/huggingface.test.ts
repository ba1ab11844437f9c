import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../tooling/commands/scratch.ts";
import { installProject, pack, run } from "./packed.ts";

/** transformers.js, with the override from packed tarballs. */

const home = mkdtempSync(join(tmpdir(), "jingu-huggingface-"));
const project = join(home, "project");
afterAll(() => rmSync(home, { recursive: true }));

const TEMPLATE =
  "{% for m in messages %}{{ bos_token }}{{ [m.role, none] }}{{ '%5s'|format(m.content) }}<end>{% endfor %}";
/** What Python's `transformers` gives. */
const PROMPT = "<s>['user', None]   Hi<end>";

const FILES = {
  "prompt.mjs": `import { patchTransformers } from "@huggingface/jinja";
    const [name, options] = process.argv.slice(2);
    const transformers = await import(name);
    if (name === "@huggingface/transformers") patchTransformers(transformers);
    const json = {
      model: { type: "BPE", vocab: { "<s>": 0 }, merges: [] },
      added_tokens: [], normalizer: null, pre_tokenizer: null, post_processor: null, decoder: null,
    };
    const tokenizer = new transformers.PreTrainedTokenizer(json, { bos_token: "<s>", chat_template: ${JSON.stringify(TEMPLATE)} });
    const messages = [{ role: "user", content: "Hi" }];
    process.stdout.write(tokenizer.apply_chat_template(messages, { tokenize: false, ...JSON.parse(options) }));`,
  // The tokenizers use neither, and both are large downloads of native code.
  "native/package.json": '{ "name": "native", "version": "1.0.0" }',
  "native/index.js": "module.exports = function unused() {};",
};

beforeAll(() => {
  const dependencies = {
    "@huggingface/jinja": pack(home, join(ROOT, "packages/jingu-huggingface")),
    "@huggingface/transformers": "^4.3.0",
    "@xenova/transformers": "^2.17.2",
    jingu: pack(home, ROOT),
    "onnxruntime-node": "file:native",
    "onnxruntime-web": "file:native",
    sharp: "file:native",
  };
  const overridden = Object.keys(dependencies).filter((name) => !name.endsWith("/transformers"));
  const overrides = Object.fromEntries(overridden.map((name) => [name, `$${name}`]));
  installProject(project, { dependencies: { ...dependencies, "onnxruntime-common": "*" }, overrides }, FILES);
}, 600_000);

test.each(["@xenova/transformers", "@huggingface/transformers"])("%s gives Python's prompt", (name) => {
  expect(run(project, process.execPath, "prompt.mjs", name, "{}")).toBe(PROMPT);
});

test("continue_final_message reaches the template", () => {
  const options = JSON.stringify({ continue_final_message: true, chat_template: "{{ messages[0].content }}<end>" });
  expect(run(project, process.execPath, "prompt.mjs", "@huggingface/transformers", options)).toBe("Hi");
});

test("what works on the other package's syntax tree is refused by name", () => {
  const script = `const { Template, Interpreter } = require("@huggingface/jinja");
    for (const use of [() => new Interpreter(), () => new Template("").format()])
      try { use(); } catch (error) { console.log(error.message); }`;
  expect(run(project, process.execPath, "-e", script)).toMatch(/support Interpreter;.*\n.*support Template\.format;/);
});
