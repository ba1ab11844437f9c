import { DictLoader, Environment, Extension, Markup, nodes } from "jingu";
import { expect, test } from "vitest";

const using = (...extensions) => new Environment({ extensions });

class Box extends Extension {
  tags = ["box"];
  element = "div";

  parse(parser) {
    parser.stream.next();
    const keywords = { title: parser.parseExpression() };
    const call = this.callMethod("wrap", [this.attr("element")], { keywords, span: parser.span });
    return nodes.callBlock(call, parser.parseStatements(["endbox"], { dropNeedle: true }));
  }

  wrap(element, { title, caller }) {
    if (!title) throw new Error("a box needs a title");
    const finish = (body) => new Markup(`<${element} title=${title}>${body}</${element}>`);
    const body = caller();
    return body instanceof Promise ? body.then(finish) : finish(body);
  }
}

test("a tag calls a method with its body, in every mode", async () => {
  const page = using(Box).fromString("{% autoescape true %}{% box 1 + 1 %}{{ x }}{% endbox %}{% endautoescape %}");
  const expected = "<div title=2>&lt;</div>";
  expect(page.render({ x: "<" })).toBe(expected);
  expect([...page.generate({ x: "<" })].join("")).toBe(expected);
  expect(await page.renderAsync({ x: Promise.resolve("<") })).toBe(expected);
});

test("errors point at the tag", () => {
  const page = using(Box).fromString("\n\n{% box '' %}{% endbox %}");
  expect(() => page.render()).toThrow(expect.objectContaining({ message: "a box needs a title", lineno: 3 }));
  expect(() => using(Box).fromString("{% box 1 %}")).toThrow("still needs its 'endbox'");
});

test("the builders make working nodes", () => {
  class Sample extends Extension {
    tags = new Set(["sample"]);

    parse(parser) {
      parser.stream.next();
      const lookUp = this.callMethod("lookUp", [nodes.context(), nodes.constant("item")]);
      return [
        nodes.assign("made", nodes.dict({ a: nodes.list([nodes.constant(null), lookUp]) })),
        nodes.if(nodes.name("item"), [nodes.text("<")], [nodes.output(nodes.markSafe(nodes.constant(">")))]),
      ];
    }

    lookUp(context, name) {
      return context.get(name);
    }
  }
  const env = new Environment({ extensions: [Sample], autoescape: true });
  const page = env.fromString("{% for item in [0, 1] %}{% sample %}{{ made.a }}{% endfor %}");
  expect(page.render()).toBe(">[None, 0]<[None, 1]");
});

test("preprocess and filterStream run in the order of priority", () => {
  class Late extends Extension {
    priority = 200;
    preprocess(source, name) {
      return `${source} late:${name}`;
    }
  }
  class Early extends Extension {
    preprocess(source) {
      return `${source} early`;
    }
    *filterStream(tokens) {
      for (const token of tokens) yield token.type === "data" ? { ...token, value: token.value.toUpperCase() } : token;
    }
  }
  const env = new Environment({ extensions: [Late, Early], loader: new DictLoader({ page: "a{{ 'b' }}" }) });
  expect(env.getTemplate("page").render()).toBe("Ab EARLY LATE:PAGE");
});

test("a tag without parse is a syntax error", () => {
  class Lazy extends Extension {
    tags = ["lazy"];
  }
  expect(() => using(Lazy).fromString("{% lazy %}")).toThrow("'Lazy' has this tag but no 'parse'");
});

test("do and loopcontrols", () => {
  const source = `{% set xs = [] %}{% for n in range(9) %}{% if n is odd %}{% continue %}{% elif n > 4 %}{% break %}{% endif %}{% do xs.append(n), xs.append("") %}{% endfor %}{{ xs }}`;
  expect(using("do", "loopcontrols").fromString(source).render()).toBe("[0, '', 2, '', 4, '']");
});

test("debug shows the context, the filters and the tests, escaped", () => {
  const page = using("debug").fromString("{% autoescape on %}{% debug %}{% endautoescape %}");
  const text = page.render({ on: false, x: "<" });
  for (const part of ["{'context': {", "'x': '<'", "'filters': ['abs',", "'tests': ['!=',"])
    expect(text).toContain(part);
  expect(page.render({ on: true, x: "<" })).not.toContain("<");
});

test.each([
  ["{% do 1 %}", "do"],
  ["{% for x in y %}{% break %}{% endfor %}", "loopcontrols"],
  ["{% debug %}", "debug"],
  ["{% trans %}{% endtrans %}", "i18n"],
  ["{% cache 1 %}{% endcache %}", "cache"],
  ["{{ xs|map(x => x) }}", "arrows"],
  ["{{ xs|reduce((a, b) => a) }}", "arrows"],
  ["{{ [x for x in xs] }}", "comprehensions"],
  ["{{ {x: 1 for x in xs} }}", "comprehensions"],
])("%s names the extension that is off", (source, extension) => {
  expect(() => using().fromString(source)).toThrow(`the '${extension}' extension`);
  expect(() => using(extension).fromString(source)).not.toThrow();
});
