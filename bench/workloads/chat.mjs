const SENTENCE = "Could you explain how the parts of this plan fit together, and what we should do first? ";

export const chat = {
  data: (scale = 1) => ({
    bos_token: "<s>",
    add_generation_prompt: true,
    messages: Array.from({ length: 20 * scale }, (_, index) => ({
      role: index === 0 ? "system" : ["assistant", "user"][index % 2],
      content: ` ${index}: ${SENTENCE.repeat(1 + (index % 3))}\n`,
    })),
  }),
  jinja: {
    main: String.raw`{% for message in messages %}{% if loop.first %}{{ bos_token }}{% endif %}{% if message['role'] == 'system' %}{{ '<|system|>\n' + message['content']|trim + '<|end|>\n' }}{% elif message['role'] == 'user' %}{{ '<|user|>\n' + message['content']|trim + '<|end|>\n' }}{% else %}{{ '<|' + message['role'] + '|>\n' + message['content']|trim + '<|end|>\n' }}{% endif %}{% if loop.last and add_generation_prompt %}{{ '<|assistant|>\n' }}{% endif %}{% endfor %}`,
  },
  huggingface: true,
  hand({ messages, bos_token, add_generation_prompt }) {
    let out = "";
    for (let index = 0; index < messages.length; index++) {
      const { role, content } = messages[index];
      if (index === 0) out += bos_token;
      if (role === "system") out += `<|system|>\n${content.trim()}<|end|>\n`;
      else if (role === "user") out += `<|user|>\n${content.trim()}<|end|>\n`;
      else out += `<|${role}|>\n${content.trim()}<|end|>\n`;
      if (index === messages.length - 1 && add_generation_prompt) out += "<|assistant|>\n";
    }
    return out;
  },
  eta: {
    main: `<% for (let i = 0; i < it.messages.length; i++) { const { role, content } = it.messages[i]; if (i === 0) { %><%~ it.bos_token %><% } if (role === "system") { %><|system|>\n<%~ content.trim() %><|end|>\n<% } else if (role === "user") { %><|user|>\n<%~ content.trim() %><|end|>\n<% } else { %><|<%~ role %>|>\n<%~ content.trim() %><|end|>\n<% } if (i === it.messages.length - 1 && it.add_generation_prompt) { %><|assistant|>\n<% } } %>`,
  },
  handlebars: {
    main: `{{#each messages}}{{#if @first}}{{../bos_token}}{{/if}}{{#if (equals role "system")}}<|system|>\n{{trim content}}<|end|>\n{{else if (equals role "user")}}<|user|>\n{{trim content}}<|end|>\n{{else}}<|{{role}}|>\n{{trim content}}<|end|>\n{{/if}}{{#if @last}}{{#if ../add_generation_prompt}}<|assistant|>\n{{/if}}{{/if}}{{/each}}`,
  },
  pug: {
    main: String.raw`each message, index in messages
  if index === 0
    != bos_token
  if message.role === "system"
    != "<|system|>\n" + message.content.trim() + "<|end|>\n"
  else if message.role === "user"
    != "<|user|>\n" + message.content.trim() + "<|end|>\n"
  else
    != "<|" + message.role + "|>\n" + message.content.trim() + "<|end|>\n"
  if index === messages.length - 1 && add_generation_prompt
    != "<|assistant|>\n"`,
  },
};
