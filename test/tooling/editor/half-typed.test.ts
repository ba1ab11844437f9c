import { expect, test } from "vitest";
import { Refusal } from "../../../src/tooling/editor/refusal.ts";
import { editing } from "./editor.ts";

const COMMON = '{% extends "page" %}{% block a %}😀\r\n{% for b in c.d %}{{ b.e|default';
const TEXTS = {
  jinja: `${COMMON}("x") }}{% endfor %}{% from "page" import m as n %}{% macro m(p=1) %}{{ n(p=p is odd) }}{% raw %}`,
  nunjucks: `${COMMON}('x') }}{% endfor %}{% import "page" as f %}{% macro m(p=1) %}{{ f.m(p=r/"/) }}{% verbatim %}`,
  django: `${COMMON}:"x" }}{% endfor %}{% load i18n %}{% include "page#p" with f=g %}{% partialdef p %}{% partial p %}`,
};

test.each(Object.entries(TEXTS))("each query answers within the text while %s is typed", (language, whole) => {
  const { editor, workspace, file } = editing(language, "");
  for (let offset = 0; offset <= whole.length; offset++) {
    for (const text of [whole.slice(0, offset), whole.slice(0, offset) + whole.slice(offset + 2)]) {
      workspace.texts.set(file.id, text);
      editor.changed(file);
      const spans = [editor.diagnostics(file), editor.outline(file)];
      editor.signatures(file, offset);
      for (const query of ["completions", "hover", "definitions", "references"])
        spans.push(editor[query](file, offset));
      try {
        spans.push(editor.rename(file, offset, "fresh"));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      const outside = spans
        .flat()
        .filter((span) => span && !(0 <= span.start && span.start <= span.end && span.end <= text.length));
      expect([text, outside]).toEqual([text, []]);
    }
  }
});
