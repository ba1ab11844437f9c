/** A smaller case of the same kind, found by taking parts away for as long as `stillDiffers` holds. */
export async function shrink(testCase, stillDiffers) {
  let smallest = testCase;
  for (let isSmaller = true; isSmaller; ) {
    isSmaller = false;
    for (const candidate of smallerCases(smallest)) {
      isSmaller = await stillDiffers(candidate);
      if (!isSmaller) continue;
      smallest = candidate;
      break;
    }
  }
  return smallest;
}

function* smallerCases(testCase) {
  for (const template of smallerTexts(testCase.template)) yield { ...testCase, template };
  for (const field of ["templates", "context", "options"]) {
    for (const key of Object.keys(testCase[field] ?? {})) {
      const { [key]: _, ...rest } = testCase[field];
      yield { ...testCase, [field]: rest };
    }
  }
  for (const [name, source] of Object.entries(testCase.templates ?? {})) {
    for (const text of smallerTexts(source)) yield { ...testCase, templates: { ...testCase.templates, [name]: text } };
  }
}

/** The text without a whole statement, without the tags around a body, or without one piece. */
function* smallerTexts(text) {
  const pieces = text.split(/(\{%.*?%\}|\{\{.*?\}\})/s).filter(Boolean);
  const tags = pieces.map((piece) => /^\{%\W*(\w+)/.exec(piece)?.[1]);
  for (let start = 0; start < pieces.length; start++) {
    const end = closerOf(tags, start);
    if (end === undefined) continue;
    yield pieces.toSpliced(start, end - start + 1).join("");
    yield pieces.toSpliced(end, 1).toSpliced(start, 1).join("");
  }
  for (let index = 0; index < pieces.length; index++) yield pieces.toSpliced(index, 1).join("");
}

function closerOf(tags, start) {
  let depth = 0;
  for (let index = start; tags[start] && index < tags.length; index++) {
    if (tags[index] === tags[start]) depth++;
    else if (tags[index] === `end${tags[start]}` && --depth === 0) return index;
  }
  return undefined;
}
