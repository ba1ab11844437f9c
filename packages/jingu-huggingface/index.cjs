const { ChatTemplate } = require("jingu/chat");

/** Stands for a part of `@huggingface/jinja` that works on its own syntax tree. */
function absent(name) {
  // biome-ignore lint/complexity/useArrowFunction: it must also throw this where it is called with `new`
  return function () {
    throw new TypeError(`jingu-huggingface does not support ${name}; it has new Template(source).render(variables)`);
  };
}

class Template {
  #template;

  constructor(source) {
    if (typeof source !== "string") throw new TypeError("a Template is made from a string");
    this.#template = new ChatTemplate(source);
  }

  render(variables) {
    // transformers.js hands this option on as a variable.
    if (variables?.continue_final_message) return this.#template.apply(variables.messages, variables);
    return this.#template.render(variables ?? {});
  }

  format() {
    absent("Template.format")();
  }

  get parsed() {
    return absent("Template.parsed")();
  }
}

/** A tokenizer asks for the source, and then looks in its cache before it makes a template of its own. */
function patchTransformers({ PreTrainedTokenizer }) {
  const sourceOf = PreTrainedTokenizer?.prototype.get_chat_template;
  if (!sourceOf) throw new TypeError("patchTransformers takes the module @huggingface/transformers, version 3 or 4");
  PreTrainedTokenizer.prototype.get_chat_template = function (...args) {
    const source = sourceOf.apply(this, args);
    const cache = this._compiled_template_cache;
    if (!cache) throw new TypeError("patchTransformers does not support this version of @huggingface/transformers");
    if (typeof source === "string" && !(cache.get(source) instanceof Template)) cache.set(source, new Template(source));
    return source;
  };
}

exports.Template = Template;
exports.patchTransformers = patchTransformers;
exports.Environment = absent("Environment");
exports.Interpreter = absent("Interpreter");
exports.parse = absent("parse");
exports.tokenize = absent("tokenize");
