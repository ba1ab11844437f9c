/** The frame's `sandbox` allows no new window, so a link that asks for one does nothing. */
const HEAD = '<!doctype html><base target="_blank"><meta http-equiv="x-dns-prefetch-control" content="off">';

/**
 * The document for the preview's frame. The frame runs no script, and the page's policy lets it fetch nothing. No policy
 * covers `<link rel="preconnect">`, so links are made inert, and frames too, since one could hold a link.
 */
export function previewOf(html: string): string {
  return HEAD + html.replace(/<link(?=[\s/>])/gi, "<meta").replace(/<(\/?)i?frame(?=[\s/>])/gi, "<$1div");
}
