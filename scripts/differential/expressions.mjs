import { meaningOptions } from "./random.mjs";
import { randomValue } from "./values.mjs";

/**
 * Expressions come from a grammar by kind of result. `$kind` is a hole for an expression, `@kind` for a variable, and
 * `‹a¦b›` a choice. Every leaf is a variable, so that Jinja2 folds no constants.
 */

const lines = (text) => text.trim().split(/\s*(?:\n|;;)\s*/);

const TESTS = `defined undefined none true false boolean number integer float string mapping escaped sequence iterable
  callable lower upper odd even`.split(/\s+/);

const FORMS = {
  str: lines(`
    $any ~ $any ;; $any ~ $str ~ $any ;; $str + $str ;; $str * @small ;; $str[$small] ;; $str[‹$small¦›:‹$small¦›‹:$small¦›]
    @percent % $any ;; @percent % $number ;; @percent % ($number,) ;; (@percent ~ @percent) % ($number, $any)
    ('%(a)s' ~ @word) % $dict ;; @percent|format($number) ;; ('%(a)s' ~ @word)|format(a=$any) ;; ('%*.*f' ~ @word) % (@small, @small, $number)
    @braces.format($number) ;; @braces.format($number) ;; @braces.format($any, k=$any) ;; @braces.format($str)
    ('{a}' ~ @word).format_map(dict($dict)) ;; '={:{}}'.format($any, @small)
    $str|‹capitalize¦lower¦upper¦title¦trim¦striptags¦urlize¦urlencode¦reverse¦first¦last¦wordwrap¦indent¦center›
    $any|‹string¦e¦escape¦forceescape¦safe¦pprint¦tojson¦urlencode¦upper¦trim›
    $str|center(@small) ;; $str|trim($word) ;; $str|replace($word, $word‹, $small¦›) ;; $any|tojson(‹indent=¦›@small)
    $str|indent(‹@small¦@word›‹, $bool¦›‹, blank=$bool¦›) ;; $str|truncate(@small‹, $bool¦›‹, end=$word¦›‹, leeway=@small¦›)
    $str|wordwrap(@small‹, $bool¦›‹, wrapstring=$word¦›‹, break_on_hyphens=$bool¦›)
    $str|urlize(‹@small¦none›‹, $bool¦›‹, target=$word¦›‹, rel=$word¦›‹, extra_schemes=['ftp:']¦›)
    $number|filesizeformat(‹$bool¦›) ;; $dict|xmlattr(‹$bool¦›) ;; $dict|urlencode ;; @pairs|urlencode
    $items|join(‹$word¦›) ;; @people|join($word, ‹attribute=¦›@path) ;; $word.join(‹@words¦$items›)
    $str.‹upper¦lower¦title¦capitalize¦swapcase¦casefold¦strip¦lstrip¦rstrip¦expandtabs›()
    $str.‹strip¦lstrip¦rstrip¦removeprefix¦removesuffix›($word) ;; $str.replace($word, $word‹, $small¦›)
    $str.‹center¦ljust¦rjust›(@small‹, @word¦›) ;; $str.‹zfill¦expandtabs›(@small) ;; $str.encode().decode()
    ($str|safe).‹striptags¦unescape›() ;; $str.translate(''.maketrans('ab<', 'xy&'‹, @word¦›))
  `),
  number: lines(`
    $number ‹+¦-¦*¦/¦//¦%› $number ;; $number ‹+¦-¦*¦/¦//¦%› $number ;; $number ** @small ;; ‹-¦+›$number
    $number|‹abs¦int¦float¦round› ;; $number|round(@small‹¦, 'ceil'¦, 'floor'¦, method='common'›)
    $str|‹int¦float¦wordcount¦length› ;; $word|int($any‹, 16¦, 0¦, base=2¦›) ;; $word|float($any) ;; $any|‹length¦count¦int¦float›
    @numbers|‹sum¦min¦max› ;; @numbers|sum(start=$number) ;; @people|sum(@path) ;; $list.‹count¦index›($any)
    $str.‹find¦rfind¦index¦rindex¦count›($word‹¦, $small¦, $small, $small›) ;; $number.‹real¦imag¦bit_length()¦conjugate()›
  `),
  bool: lines(`
    $any ‹==¦!=¦<¦>=› $any ;; $number ‹==¦!=¦<¦<=¦>¦>=› $number ;; $str ‹==¦<¦>=› $str ;; $list ‹==¦<¦>=› $list
    $small ‹<¦<=¦==¦!=› $small ‹<¦>¦==› $small ;; $dict == $dict ;; not $any ;; $any ‹in¦not in› ‹$items¦$dict›
    $word in $str ;; @key in $dict ;; $any is ‹not ¦›‹${TESTS.join("¦")}› ;; $str is ‹lower¦upper¦filter¦test›
    $number is ‹odd¦even¦divisibleby($small)› ;; $any is ‹eq¦ne¦lt¦le¦gt¦ge¦in›($any) ;; $any is sameas ‹none¦true¦false›
    $word.is‹alpha¦alnum¦ascii¦decimal¦digit¦numeric¦identifier¦lower¦upper¦printable¦space¦title›()
    $str.‹startswith¦endswith›(‹$word¦($word, $word)›‹¦, $small¦, $small, $small›) ;; @float.is_integer()
  `),
  list: lines(`
    [$any, $any] ;; [$any] ;; ($any, $any) ;; ($any,) ;; $list + $list ;; $list * @small ;; $list[‹$small¦›:‹$small¦›‹:$small¦›]
    $items|list ;; $items|list ;; $items|list ;; $items|sort(‹$bool¦›) ;; @words|sort(‹reverse¦case_sensitive›=$bool)
    @people|sort(‹$bool, ¦›attribute=@path) ;; @people|groupby(@path‹¦, default=$word¦, case_sensitive=$bool›)
    $dict|dictsort(‹¦$bool¦by='value'¦reverse=$bool›) ;; range(@small‹¦, @small¦, @small, @small›)
    $str.‹split¦rsplit›(‹¦$word¦$word, $small¦none, $small¦maxsplit=$small›) ;; $str.splitlines(‹$bool¦›)
    $str.‹partition¦rpartition›($word) ;; $dict.‹items¦keys¦values›() ;; $list.copy()
  `),
  items: lines(`
    $list ;; $list ;; $list ;; $dict ;; $str ;; $dict|items ;; $items|reverse ;; $items|unique(‹$bool¦›) ;; @people|unique(attribute=@path)
    $items|‹batch¦slice›(@small‹, $any¦›) ;; $items|map(‹'upper'¦'string'¦'int'¦'e'¦'length'¦'default', $any¦'replace', $word, $word›)
    @people|map(attribute=@path‹, default=$any¦›) ;; $items|‹select¦reject›(‹¦'odd'¦'string'¦'>', $number¦'in', $list¦'eq', $any›)
    @people|‹selectattr¦rejectattr›(@path‹¦, 'defined'¦, 'none'¦, '==', $any¦, 'gt', $small›)
  `),
  dict: lines(`
    {@key: $any, @key: $any} ;; {$word: $any} ;; dict(a=$any, b=$any) ;; dict(‹$dict¦@pairs¦$items›‹, a=$any¦›) ;; dict(**$dict)
    $dict.copy() ;; $dict.fromkeys($items‹, $any¦›)
  `),
  any: lines(`
    $str ;; $str ;; $number ;; $number ;; $bool ;; $list ;; $list ;; $dict ;; $any ‹and¦or› $any ;; $any if $any‹ else $any¦›
    $any|default($any‹, $bool¦›) ;; $dict[@key] ;; $dict.‹a¦name¦length¦constructor¦a.b› ;; $list[$small] ;; $list.0 ;; $any[$any]
    $dict.get(@key‹, $any¦›) ;; $items|‹first¦last¦min¦max› ;; @people|‹min¦max›(attribute=@path) ;; @words|‹min¦max›($bool)
    $any|attr(‹'a'¦'real'¦'length'›) ;; missing‹¦.a¦[0]› ;; cycler($any, $any).‹next()¦current› ;; namespace(a=$any).‹a¦b›
  `),
};

const LEAVES = {
  number: ["small", "int", "float"],
  list: ["numbers", "words", "mixed", "people", "pairs"],
  items: ["numbers", "words", "mixed"],
  any: ["scalar", "scalar", "scalar", "mixed", "dict"],
};

/** These change their subject, which is printed after them. */
const MUTATIONS = {
  list: lines(`
    append($any) ;; extend($items) ;; insert($small, $any) ;; pop(‹$small¦›) ;; remove($any) ;; reverse() ;; clear()
    sort(‹reverse=$bool¦›)
  `),
  dict: lines(
    "update(‹$dict¦@pairs¦a=$any›) ;; pop(@key‹, $any¦›) ;; popitem() ;; setdefault(@key‹, $any¦›) ;; clear()",
  ),
};

/** How often a hole gets another kind than it asks for, in percent. */
const STRAY = 5;

class Expressions {
  context = {};
  #random;

  constructor(random) {
    this.#random = random;
  }

  variable(kind) {
    const name = `v${Object.keys(this.context).length}`;
    this.context[name] = randomValue(this.#random, LEAVES[kind] ? this.#random.pick(LEAVES[kind]) : kind);
    return name;
  }

  fill(form, depth) {
    return form
      .replace(/‹(.*?)›/g, (_, choices) => this.#random.pick(choices.split("¦")))
      .replace(/([$@])([a-z]+)/g, (_, mark, kind) => (mark === "$" ? this.#hole(kind, depth) : this.#leaf(kind)));
  }

  /** Sizes and counts are never large, so that no case fills the memory. */
  #leaf(kind) {
    if (!this.#random.chance(STRAY)) return this.variable(kind);
    return this.#random.pick([
      () => "missing",
      () => this.variable(this.#random.pick(["none", "bool", "word", "words"])),
    ])();
  }

  #hole(wanted, depth) {
    const random = this.#random;
    const kind = random.chance(STRAY) ? "any" : wanted;
    if (!FORMS[kind] || depth <= 0 || random.chance(30)) return this.#leaf(kind);
    return `(${this.fill(random.pick(FORMS[kind]), depth - 1)})`;
  }
}

const RESULTS = ["str", "str", "str", "str", "number", "number", "bool", "list", "items", "dict", "any"];

export function expressionCase(random) {
  const expressions = new Expressions(random);
  const options = meaningOptions(random);
  const depth = random.below(3);
  let template;
  if (random.chance(6)) {
    const kind = random.pick(Object.keys(MUTATIONS));
    const change = expressions.fill(random.pick(MUTATIONS[kind]), depth);
    const subject = `${expressions.variable(kind)}${kind === "dict" ? "|items" : ""}`;
    template = `{% set x = ${kind === "dict" ? `dict(${subject})` : subject} %}{{ x.${change} }} {{ x }}`;
  } else {
    const kind = random.pick(RESULTS);
    const expression = expressions.fill(random.pick(FORMS[kind]), depth);
    const shown = kind === "items" ? `(${expression})|list` : expression;
    // In a list, a result also shows its type.
    template = random.chance(40) ? `{{ [${shown}] }}` : `{{ ${shown} }}`;
  }
  return { template, context: expressions.context, options };
}

const OPERANDS = ["a", "b", "c", "a", "b", "c", "s", "xs", "xs[a]", "xs.0", "(a, b)", "(a)", "d.k"];
const INFIXES = [..."+ - * / // % ~ == != < >= and or in if else ,".split(" "), "not in", "if a else"];

/** Operators side by side without parentheses, for their precedence. */
export function precedenceCase(random) {
  const operand = () =>
    random.maybe(20, random.pick(["-", "+", "not ", "- -"])) +
    random.pick(OPERANDS) +
    random.maybe(
      25,
      random.pick(["|abs", "|string", " is odd", " is not none", " is gt b", " is in xs", " ** b", " ** b ** a"]),
    );
  const expression = operand() + random.several(1, 4, () => ` ${random.pick(INFIXES)} ${operand()}`).join("");
  const context = { a: random.below(3), b: 2, c: -3, s: "x", xs: [1, 2, 0], d: { k: 5 } };
  return { template: `{{ ${expression} }}`, context };
}
