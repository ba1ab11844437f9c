/** How a language writes dates and numbers. The names are those of Django's settings. */
export interface Formats {
  readonly DATE_FORMAT: string;
  readonly DATETIME_FORMAT: string;
  readonly TIME_FORMAT: string;
  readonly SHORT_DATE_FORMAT: string;
  readonly SHORT_DATETIME_FORMAT: string;
  readonly YEAR_MONTH_FORMAT: string;
  readonly MONTH_DAY_FORMAT: string;
  readonly DECIMAL_SEPARATOR: string;
  readonly THOUSAND_SEPARATOR: string;
  /** The size of each group of digits, or the sizes from the right, where 0 repeats the one before. */
  readonly NUMBER_GROUPING: number | readonly number[];
}

export const ENGLISH_FORMATS: Formats = {
  DATE_FORMAT: "N j, Y",
  DATETIME_FORMAT: "N j, Y, P",
  TIME_FORMAT: "P",
  SHORT_DATE_FORMAT: "m/d/Y",
  SHORT_DATETIME_FORMAT: "m/d/Y P",
  YEAR_MONTH_FORMAT: "F Y",
  MONTH_DAY_FORMAT: "F j",
  DECIMAL_SEPARATOR: ".",
  THOUSAND_SEPARATOR: ",",
  NUMBER_GROUPING: 3,
};
