export const table = {
  autoescape: true,
  data: (scale = 1) => ({
    rows: Array.from({ length: 200 * scale }, (_, row) =>
      Array.from({ length: 10 }, (_, cell) => (row % 200) * 10 + cell),
    ),
  }),
  jinja: {
    main: "<table>{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>{% endfor %}</table>",
  },
  // It has no autoescaping, which numbers do not need.
  huggingface: true,
  hand({ rows }) {
    let out = "<table>";
    for (const row of rows) {
      out += "<tr>";
      for (const cell of row) out += `<td>${cell}</td>`;
      out += "</tr>";
    }
    return `${out}</table>`;
  },
  eta: {
    main: "<table><% for (const row of it.rows) { %><tr><% for (const cell of row) { %><td><%= cell %></td><% } %></tr><% } %></table>",
  },
  handlebars: { main: "<table>{{#each rows}}<tr>{{#each this}}<td>{{this}}</td>{{/each}}</tr>{{/each}}</table>" },
  pug: { main: "table\n  each row in rows\n    tr\n      each cell in row\n        td= cell" },
};
