import type { DjangoEnvironment } from "../../../languages/django/environment.ts";
import type { Environment } from "../../../languages/jinja/environment.ts";
import type { NunjucksEnvironment } from "../../../languages/nunjucks/environment.ts";
import type { Project } from "../../project.ts";
import type { Adapter } from "../adapter.ts";
import { djangoAdapter } from "./django.ts";
import { jinjaAdapter } from "./jinja.ts";
import { nunjucksAdapter } from "./nunjucks.ts";

export function adapterFor({ language, environment }: Project): Adapter {
  if (language === "jinja") return jinjaAdapter(environment as Environment);
  if (language === "django") return djangoAdapter(environment as DjangoEnvironment);
  if (language === "nunjucks") return nunjucksAdapter(environment as NunjucksEnvironment);
  throw new TypeError(`the editor does not know the language '${language}'`);
}
