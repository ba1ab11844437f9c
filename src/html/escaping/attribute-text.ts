/** Safe text that is a list of attributes, and knows the values in it. */
export interface AttributeText {
  /** The same text, with what `print` makes of each value and its HTML between the quotes. */
  withValues(print: (value: unknown, html: string) => string): string;
}
