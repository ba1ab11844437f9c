"""Records what Jinja2, transformers and Django make of the playground's examples, for test/e2e/playground.test.ts."""

import json
from pathlib import Path

import django
import jinja2
import yaml
from django.conf import settings
from django.template import Context, Engine
from django.urls import include, path
from transformers.utils.chat_template_utils import render_jinja_template

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "playground/examples"

urlpatterns = [path("blog/", include(([path("post/<slug>/", lambda request: None, name="post")], "blog")))]


def data_of(folder):
    return yaml.safe_load(next((EXAMPLES / folder).glob("data.*")).read_text("utf8"))


def with_jinja(folder, entry, **options):
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(EXAMPLES / folder), **options)
    return environment.get_template(entry).render(data_of(folder))


def with_transformers(folder, entry):
    data = data_of(folder)
    source = (EXAMPLES / folder / entry).read_text("utf8")
    prompts, _ = render_jinja_template([data.pop("messages")], chat_template=source, **data)
    return prompts[0]


def with_django(folder, entry):
    settings.configure(ROOT_URLCONF=__name__)
    django.setup()
    engine = Engine(dirs=[EXAMPLES / folder], libraries={"humanize": "django.contrib.humanize.templatetags.humanize"})
    return engine.get_template(entry).render(Context(data_of(folder)))


outputs = {
    "Web page": with_jinja("web", "order.html", autoescape=True, trim_blocks=True, lstrip_blocks=True),
    "nginx configuration": with_jinja("configuration", "nginx.conf.j2", trim_blocks=True, keep_trailing_newline=True),
    "Chat prompt with tools": with_transformers("chat", "chat_template.jinja"),
    "Django blog": with_django("django", "post_list.html"),
    "One line": with_jinja("line", "main.j2"),
}
(ROOT / "test/e2e/fixtures/playground.json").write_text(json.dumps(outputs, indent=2) + "\n")
