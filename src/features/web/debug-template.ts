/** The debug page. It loads nothing and runs no script. Lines are cut, as a minified page may be one long line. */
export const DEBUG_TEMPLATE = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>{{ kind }}: {{ message|truncate(100) }}</title>
<style>
:root { color-scheme: light dark; --page: #f7f6f3; --card: #fff; --text: #1f2328; --quiet: #636a73; --rule: #e2e0da;
  --alarm: #b42318; --line: #fef1ef; --part: #fdd0ca; --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace }
@media (prefers-color-scheme: dark) { :root { --page: #15171a; --card: #1d2024; --text: #e6e8eb; --quiet: #9aa2ad;
  --rule: #32363d; --alarm: #ff8f85; --line: #352224; --part: #6b2a27 } }
body { margin: 0 auto; max-width: 62rem; padding: 2.5rem 1.25rem; background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
header p { margin: 0; color: var(--quiet) }
header strong { margin-right: .6rem; color: var(--alarm) }
h1 { margin: .4rem 0 0; font-size: 1.65rem; line-height: 1.25; white-space: pre-wrap }
h2 { margin: 2rem 0 .5rem; font-size: 1rem }
section > div { overflow: hidden; border: 1px solid var(--rule); border-radius: .5rem; background: var(--card) }
table { width: 100%; border-collapse: collapse }
code, pre { font: .85rem/1.65 var(--mono); white-space: pre-wrap; tab-size: 4 }
pre { margin: 0; padding: .75rem 1rem }
.file { margin: 0; padding: .6rem 1rem; border-bottom: 1px solid var(--rule) }
.source { margin: .5rem 0 }
.source th { width: 1%; padding: 0 1rem; color: var(--quiet); font: .85rem/1.65 var(--mono); text-align: right;
  vertical-align: top; white-space: nowrap; user-select: none }
.source td { padding: 0 1rem 0 0; font: .85rem/1.65 var(--mono); white-space: pre-wrap; tab-size: 4 }
.failing { background: var(--line); box-shadow: inset 3px 0 var(--alarm) }
.failing th { color: var(--alarm); font-weight: 700 }
mark { padding: .1rem 0; border-bottom: 2px solid var(--alarm); background: var(--part); color: inherit; font-weight: 700 }
mark:empty { padding-left: .6em }
ol { margin: 0; padding: 0; list-style: none }
li, .tried th, .tried td { padding: .55rem 1rem; text-align: left; vertical-align: baseline }
li + li, .tried td { border-top: 1px solid var(--rule) }
li > code { display: block; color: var(--quiet) }
.tried th { color: var(--quiet); font-size: .85rem }
.tried :is(th, td):not(:last-child) { width: 1%; white-space: nowrap }
footer { margin-top: 2rem; color: var(--quiet); font-size: .85rem }
</style>
</head>
<body>
<header>
<p><strong>{{ kind }}</strong> <code>{{ request|truncate(200, true) }}</code></p>
<h1>{{ message }}</h1>
</header>
<main>
{% if source %}
<section>
<h2>Source</h2>
<div>
<p class="file"><code>{{ source.name }}:{{ source.line }}{% if frames %}:{{ frames[0].column }}{% endif %}</code></p>
<table class="source">
  {% for number, text in source.sourceLines %}
    {% if number == source.line %}
<tr class="failing"><th>{{ number }}</th><td>{{ "…" if source.before|length > 300 }}{{ source.before[-300:] -}}
<mark>{{ source.during|truncate(600, true, "…") }}</mark>{{ source.after|truncate(300, true, "…") }}</td></tr>
    {% else %}
<tr><th>{{ number }}</th><td>{{ text|truncate(300, true, "…") }}</td></tr>
    {% endif %}
  {% endfor %}
</table>
</div>
</section>
{% endif %}
{% if tried %}
<section>
<h2>Where it was looked for</h2>
<div>
<table class="tried">
<tr><th>Backend</th><th>Loader</th><th>Path</th></tr>
  {% for entry in tried %}
<tr><td>{{ entry.backend }}</td><td>{{ entry.loader }}</td><td><code>{{ entry.place }}</code></td></tr>
  {% endfor %}
</table>
</div>
</section>
{% endif %}
{% if frames|length > 1 %}
<section>
<h2>Chain of templates, from the error outwards</h2>
<div>
<ol>
  {% for frame in frames %}
<li><b>{{ frame.templateName or "a string" }}</b>, line {{ frame.lineno }}
    {%- if frame.text %}<code>{{ frame.text|truncate(200, true, "…") }}</code>{% endif %}</li>
  {% endfor %}
</ol>
</div>
</section>
{% endif %}
{% if stack %}
<section>
<h2>JavaScript stack</h2>
<div><pre>{{ stack }}</pre></div>
</section>
{% endif %}
</main>
<footer>Jingu shows this page because the views have <code>debug: true</code>. Leave that off in production.</footer>
</body>
</html>
`;
