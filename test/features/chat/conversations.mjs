/** Long conversations, and templates that treat them as those of real models do. */

const SENTENCE = 'The "plan" has three parts,\nand each one needs <b>café</b> — 你好. ';

/** About a million tokens, at four characters each. Every fourth message calls a tool, and the next answers. */
export function conversation(count) {
  const text = SENTENCE.repeat(Math.ceil(4_000_000 / count / SENTENCE.length));
  return Array.from({ length: count }, (_, index) => {
    const [id, content] = [`call-${index >> 2}`, `${index} ${text}`];
    const call = { id, type: "function", function: { name: "look", arguments: { index } } };
    return [
      { role: "user", content },
      { role: "assistant", content, tool_calls: [call] },
      { role: "tool", content, tool_call_id: id },
      { role: "assistant", content: `<think>\nwell\n</think>\n${content}` },
    ][index % 4];
  });
}

const each = (body) => `{% for m in messages %}${body}{% endfor %}`;
const collected = (body) => `{% set ns = namespace(out='', seen=[]) %}${each(body)}{{ ns.out }}`;

export const HABITS = {
  "joins and trims": each("{{ '<|' + m.role + '|>' + m.content|trim + '\\n' }}"),
  "cuts out the thinking": each(
    "{{ m.content.split('</think>')[-1].lstrip('\\n').rsplit('<end>', 1)[0].strip('。') }}",
  ),
  "replaces and indents": each("{{ m.content.replace('\\n', ' \\n')|indent(2) }}"),
  "writes JSON": "{{ messages|tojson(ensure_ascii=true, indent=2) }}",
  "prints the list": "{{ messages|string }}",
  "marks the generated text": each("{% generation %}{{ m.content }}{% endgeneration %}"),
  "concatenates in a namespace": collected("{% set ns.out = ns.out ~ m.role ~ ': ' ~ m.content %}"),
  "reads back what it has joined": collected(
    "{% set ns.out = ns.out ~ m.content %}{% if m.tool_calls and not ns.out.endswith('\\n') %}{% endif %}",
  ),
  "grows a list by adding": collected("{% set ns.seen = ns.seen + [m.role] %}{{ m.content }}"),
  "slices the rest at each message": each(
    "{% for next in messages[loop.index:] %}{% break %}{% endfor %}{{ m.content }}",
  ),
  "searches all messages for each result": each(
    "{% if m.role == 'tool' %}{% for other in messages %}{% for call in other.tool_calls %}" +
      "{% if call.id == m.tool_call_id %}{{ call.function.name }}{% endif %}{% endfor %}{% endfor %}{% endif %}{{ m.content }}",
  ),
};
