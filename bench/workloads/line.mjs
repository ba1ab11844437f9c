export const line = {
  data: () => ({ name: "World", count: 3 }),
  jinja: { main: "Hello {{ name }}, you have {{ count }} new messages." },
  huggingface: true,
  hand: ({ name, count }) => `Hello ${name}, you have ${count} new messages.`,
  eta: { main: "Hello <%~ it.name %>, you have <%~ it.count %> new messages." },
  handlebars: { main: "Hello {{name}}, you have {{count}} new messages." },
  pug: { main: "| Hello !{name}, you have !{count} new messages." },
};
