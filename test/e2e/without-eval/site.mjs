export const SITE = {
  "base.html": "<h1>{% block title %}{% endblock %}</h1>{% block body %}{% endblock %}",
  "parts.html": "{% macro row(item) %}<li>{{ item.name.title() }} {{ '%.2f'|format(item.price) }}</li>{% endmacro %}",
  "page.html":
    "{% extends 'base.html' %}{% from 'parts.html' import row %}{% block title %}{{ title }}{% endblock %}" +
    "{% block body %}{% for item in items|sort(attribute='price') %}{{ row(item) }}{% endfor %}{{ 4 / 2 }}{% endblock %}",
};

export const CONTEXT = {
  title: "Tea & <cake>",
  items: [
    { name: "green tea", price: 3.5 },
    { name: "éclair", price: 2 },
  ],
};

/** As Python Jinja2 renders it. */
export const PAGE = "<h1>Tea &amp; &lt;cake&gt;</h1><li>Éclair 2.00</li><li>Green Tea 3.50</li>2.0";
