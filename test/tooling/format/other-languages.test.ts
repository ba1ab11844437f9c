import { expect, test } from "vitest";
import { TOOLING } from "../../support/tooling.ts";
import { scratch } from "../commands/scratch.ts";

const format = (language, text, options = {}) => TOOLING[language].format({ text }, options);

test.each([
  [
    "django",
    "{{a | default:'x  y'}}{%if  a  ==  1%}{%else%}{%endif%}",
    "{{ a|default:'x  y' }}{% if a == 1 %}{% else %}{% endif %}",
  ],
  [
    "django",
    "{%load shop%}{%box  a  b%}{{a|money}}{%else%}{%endbox%}",
    "{% load shop %}{% box  a  b %}{{ a|money }}{% else %}{% endbox %}",
  ],
  [
    "django",
    "{%comment%}{{a}}{%if%}{%endcomment%}{#a#}{{a\n}}",
    "{% comment %}{{a}}{%if%}{% endcomment %}{#a#}{{a\n}}",
  ],
  ["django", "{%verbatim  a%}{{a}}{%endverbatim  a%}", "{% verbatim  a %}{{a}}{% endverbatim  a %}"],
  ["nunjucks", "{{a | f( 1,-2,b = 'x' )+c [0]-1}}", "{{ a|f(1, -2, b='x') + c[0] - 1 }}"],
  [
    "nunjucks",
    "{%-if not(a)and b===r/ a /g-%}{%set c={a:{b:1} }%}{%endif%}",
    "{%- if not (a) and b === r/ a /g -%}{% set c = {a: {b: 1} } %}{% endif %}",
  ],
  ["nunjucks", "{%call(a)m ( )%}{{ -a.if[1:2] }}{%endcall%}", "{% call(a) m() %}{{ -a.if[1:2] }}{% endcall %}"],
  [
    "nunjucks",
    " {{f({\r\na:'x\n y',\r\n\r\n      b:[\r\n1]\r\n})}}",
    " {{ f({\r\n   a: 'x\n y',\r\n\r\n   b: [\r\n     1]\r\n }) }}",
  ],
  [
    "nunjucks",
    "{%raw%}{{a}}{%raw%}{%endraw%}{{a}}{%endraw%}{%own  a%}{{a}}{%endown%}",
    "{%raw%}{{a}}{%raw%}{%endraw%}{{a}}{%endraw%}{%own  a%}{{ a }}{%endown%}",
  ],
  [
    "nunjucks",
    "{# prettier-ignore-start #}{{a}}{# prettier-ignore-end #}{{a}}",
    "{# prettier-ignore-start #}{{a}}{# prettier-ignore-end #}{{ a }}",
  ],
])("%s: %j", (language, text, expected) => {
  expect(format(language, text)).toBe(expected);
  expect(format(language, expected)).toBe(expected);
});

test.each(["django", "nunjucks"])("%s refuses what does not parse", (language) => {
  for (const text of ["{{a b}}", "{% if a %}", "{% endif %}"]) {
    expect(() => format(language, `\n${text}`)).toThrow(expect.objectContaining({ lineno: 2 }));
  }
});

test("the command takes Nunjucks's delimiters, and refuses a style that it cannot give", () => {
  const { jingu } = scratch({});
  const line = "format - --language nunjucks";
  expect(jingu(`${line} --variable-start-string [[ --variable-end-string ]]`, "[[a]]{{a}}").stdout).toBe(
    "[[ a ]]{{a}}",
  );
  expect(jingu(`${line} --single-quote`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--single-quote"),
  });
});
