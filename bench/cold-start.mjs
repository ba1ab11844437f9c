import assert from "node:assert/strict";
import nunjucks from "nunjucks";
import { Environment } from "../dist/node/index.js";
import { withPlainEntities } from "./peers.mjs";
import { printTable, timeAll } from "./timing.mjs";
import { workloads } from "./workloads/index.mjs";

/** About 500 bytes of an ordinary page. */
export function section(id) {
  return `<section id="s${id}">
  <h2>{{ title|upper }}</h2>
  {% set shown${id} = products|length %}
  {% if user.name and shown${id} > 0 %}<p>Welcome back, {{ user.name }}: {{ shown${id} }} products.</p>{% else %}<p>Nothing here yet.</p>{% endif %}
  <ul>
  {% for product in products %}
    <li class="{% if loop.first %}first{% endif %}">{{ loop.index }}. {{ product.name|trim }} costs {{ product.price * 2 }}
    {% if not product.inStock %}<i>{{ product.note|default("sold out") }}</i>{% endif %}</li>
  {% endfor %}
  </ul>
</section>
`;
}

const page = workloads.page.data();
export const smallPage = { ...page, products: page.products.slice(0, 3) };

export async function coldStart() {
  const body = [1, 2, 3, 4].map(section).join("");
  // Each run has a source of its own, so that no cache of the engine's or of V8's can help.
  let serial = 0;
  const source = () => `<!-- ${serial++} -->${body}.`;
  const options = { autoescape: true };
  const jingu = (text, more) => new Environment({ ...options, ...more }).fromString(text).render(smallPage);
  const peer = (text) => new nunjucks.Environment(null, { ...options }).renderString(text, smallPage);
  assert.equal(withPlainEntities(peer(`${body}.`)), jingu(`${body}.`));

  const times = await timeAll({
    Jingu: () => jingu(source()),
    'Jingu, `backend: "compiler"`': () => jingu(source(), { backend: "compiler" }),
    Nunjucks: () => peer(source()),
  });
  const rows = Object.entries(times).map(([name, time]) => [name, time, times.Nunjucks / time]);
  printTable(`Compile and first render of ${source().length} bytes`, ["", "µs", "× faster than Nunjucks"], rows);
}
