import { escapeHtml as e } from "./hand-escape.mjs";

const TAGS = ["new", "sale", "eco", "R&D", "limited", "popular"];

export const page = {
  autoescape: true,
  data: (scale = 1) => ({
    title: "Tools & parts",
    user: { name: "Shopper <1>" },
    links: ["Home", "Products", "Offers", "Contact"].map((label) => ({ label, href: `/${label.toLowerCase()}` })),
    products: Array.from({ length: 50 * scale }, (_, index) => ({
      id: 1000 + index,
      name: index % 5 === 0 ? `Clamp "${index}" <large>` : `Product number ${index}`,
      description: `A sturdy part for everyday work, made to last, in size ${index}${index % 7 === 0 ? " & up" : ""}.`,
      price: 5 + index * 3,
      inStock: index % 4 !== 0,
      tags: [0, 1, 2].map((nth) => TAGS[(index + nth) % TAGS.length]),
    })),
  }),
  jinja: {
    main: `{% extends "base.html" %}{% from "macros.html" import badge %}{% block title %}{{ title }}{% endblock %}{% block content %}<ul>{% for product in products %}<li id="p{{ product.id }}"><h2>{{ loop.index }}. {{ product.name }}</h2><p>{{ product.description }}</p>{% if product.inStock %}<b>{{ product.price }} EUR</b>{% else %}<i>Sold out</i>{% endif %}{% for tag in product.tags %}{{ badge(tag, "tag") }}{% endfor %}</li>{% endfor %}</ul>{% endblock %}`,
    base: `<html><head><title>{% block title %}{% endblock %}</title></head><body>{% include "nav.html" %}<main>{% block content %}{% endblock %}</main></body></html>`,
    nav: `<nav>{% for link in links %}<a href="{{ link.href }}">{{ link.label }}</a>{% endfor %}<span>{{ user.name }}</span></nav>`,
    macros: `{% macro badge(text, kind) %}<span class="{{ kind }}">{{ text }}</span>{% endmacro %}`,
  },
  hand({ title, user, links, products }) {
    let out = `<html><head><title>${e(title)}</title></head><body><nav>`;
    for (const link of links) out += `<a href="${e(link.href)}">${e(link.label)}</a>`;
    out += `<span>${e(user.name)}</span></nav><main><ul>`;
    for (let index = 0; index < products.length; index++) {
      const product = products[index];
      out += `<li id="p${product.id}"><h2>${index + 1}. ${e(product.name)}</h2><p>${e(product.description)}</p>`;
      out += product.inStock ? `<b>${product.price} EUR</b>` : "<i>Sold out</i>";
      for (const tag of product.tags) out += badge(tag, "tag");
      out += "</li>";
    }
    return `${out}</ul></main></body></html>`;
  },
  eta: {
    main: `<% layout("@base", { title: it.title }) %><% const badge = (text, kind) => '<span class="' + __eta.e(kind) + '">' + __eta.e(text) + "</span>" %><ul><% for (let i = 0; i < it.products.length; i++) { const product = it.products[i] %><li id="p<%= product.id %>"><h2><%= i + 1 %>. <%= product.name %></h2><p><%= product.description %></p><% if (product.inStock) { %><b><%= product.price %> EUR</b><% } else { %><i>Sold out</i><% } %><% for (const tag of product.tags) { %><%~ badge(tag, "tag") %><% } %></li><% } %></ul>`,
    base: `<html><head><title><%= it.title %></title></head><body><%~ include("@nav", it) %><main><%~ it.body %></main></body></html>`,
    nav: `<nav><% for (const link of it.links) { %><a href="<%= link.href %>"><%= link.label %></a><% } %><span><%= it.user.name %></span></nav>`,
  },
  handlebars: {
    main: `{{#> base}}<ul>{{#each products}}<li id="p{{id}}"><h2>{{add @index 1}}. {{name}}</h2><p>{{description}}</p>{{#if inStock}}<b>{{price}} EUR</b>{{else}}<i>Sold out</i>{{/if}}{{#each tags}}{{badge this "tag"}}{{/each}}</li>{{/each}}</ul>{{/base}}`,
    base: `<html><head><title>{{title}}</title></head><body>{{> nav}}<main>{{> @partial-block}}</main></body></html>`,
    nav: `<nav>{{#each links}}<a href="{{href}}">{{label}}</a>{{/each}}<span>{{user.name}}</span></nav>`,
  },
  pug: {
    main: `extends base
include macros
block title
  = title
block content
  ul
    each product, index in products
      li(id="p" + product.id)
        h2 #{index + 1}. #{product.name}
        p= product.description
        if product.inStock
          b #{product.price} EUR
        else
          i Sold out
        each tag in product.tags
          +badge(tag, "tag")`,
    base: "html\n  head\n    title\n      block title\n  body\n    include nav\n    main\n      block content",
    nav: "nav\n  each link in links\n    a(href=link.href)= link.label\n  span= user.name",
    macros: "mixin badge(text, kind)\n  span(class=kind)= text",
  },
};

function badge(text, kind) {
  return `<span class="${e(kind)}">${e(text)}</span>`;
}
