const vlanIds = (vlans) =>
  vlans
    .toSorted((a, b) => a.id - b.id)
    .map((vlan) => vlan.id)
    .join(",");

export const config = {
  data: (scale = 1) => ({
    hostname: "access-sw-01",
    ports: Array.from({ length: 48 * scale }, (_, index) => ({
      name: `Gi1/0/${index + 1}`,
      ...(index % 3 === 0 ? {} : { description: `desk ${index} floor 2` }),
      mode: index % 4 === 0 ? "trunk" : "access",
      vlan: index % 8,
      speed: 1000,
      vlans: [30, 10, 40, 20].map((id) => ({ id: id + (index % 48), name: `vlan${id}` })),
    })),
  }),
  jinja: {
    main: `hostname {{ hostname|upper }}
{% for port in ports %}interface {{ port.name }}
 description {{ port.description|default("unused")|replace(" ", "_")|upper }}
 bandwidth {{ port.speed * 1000 }}
{% if port.mode == "trunk" %} switchport trunk allowed vlan {{ port.vlans|sort(attribute="id")|map(attribute="id")|join(",") }}
{% else %} switchport access vlan {{ 100 + port.vlan }}
{% endif %}!
{% endfor %}end`,
  },
  huggingface: true,
  // Nunjucks has no `map`.
  nunjucks: (source) => source.replace('|map(attribute="id")|join(",")', '|join(",", "id")'),
  hand({ hostname, ports }) {
    let out = `hostname ${hostname.toUpperCase()}\n`;
    for (const port of ports) {
      out += `interface ${port.name}\n description ${(port.description ?? "unused").replaceAll(" ", "_").toUpperCase()}\n bandwidth ${port.speed * 1000}\n`;
      if (port.mode === "trunk") out += ` switchport trunk allowed vlan ${vlanIds(port.vlans)}\n`;
      else out += ` switchport access vlan ${100 + port.vlan}\n`;
      out += "!\n";
    }
    return `${out}end`;
  },
  eta: {
    main: `hostname <%~ it.hostname.toUpperCase() %>
<% for (const port of it.ports) { %>interface <%~ port.name %>
 description <%~ (port.description ?? "unused").replaceAll(" ", "_").toUpperCase() %>
 bandwidth <%~ port.speed * 1000 %>
<% if (port.mode === "trunk") { %> switchport trunk allowed vlan <%~ port.vlans.toSorted((a, b) => a.id - b.id).map((vlan) => vlan.id).join(",") %>
<% } else { %> switchport access vlan <%~ 100 + port.vlan %>
<% } %>!
<% } %>end`,
  },
  handlebars: {
    main: `hostname {{upper hostname}}
{{#each ports}}interface {{name}}
 description {{upper (replace (default description "unused") " " "_")}}
 bandwidth {{multiply speed 1000}}
{{#if (equals mode "trunk")}} switchport trunk allowed vlan {{vlanIds vlans}}
{{else}} switchport access vlan {{add 100 vlan}}
{{/if}}!
{{/each}}end`,
    helpers: { vlanIds },
  },
  pug: {
    main: String.raw`!= "hostname " + hostname.toUpperCase() + "\n"
each port in ports
  != "interface " + port.name + "\n description " + (port.description == null ? "unused" : port.description).replaceAll(" ", "_").toUpperCase() + "\n bandwidth " + port.speed * 1000 + "\n"
  if port.mode === "trunk"
    != " switchport trunk allowed vlan " + port.vlans.toSorted((a, b) => a.id - b.id).map((vlan) => vlan.id).join(",") + "\n"
  else
    != " switchport access vlan " + (100 + port.vlan) + "\n"
  != "!\n"
| end`,
  },
};
